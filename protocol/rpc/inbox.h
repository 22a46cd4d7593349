/* Cuts a stream of bytes into messages. */
#ifndef SP_PROTOCOL_RPC_INBOX_H
#define SP_PROTOCOL_RPC_INBOX_H

#include "protocol/rpc/message.h"
#include "protocol/rpc/scan.h"

/* Start zeroed. Memory grows with the bytes that arrive, not with the sizes they declare. */
typedef struct {
    char *data;
    size_t start, end, capacity;
    sp_scanner scanner; /* has the refusal, after SP_SCAN_REFUSED */
    /* Optional: what the buffer and its messages count against; set it before the first read. */
    sp_quota *quota;
    /* Optional: lower limits on a message than the protocol's, for a peer that has little to say.
     */
    size_t most_bytes, most_values;
    /* Optional: makes room for a long bin at once, which spares copies, on the peer's word. */
    bool trusting;
} sp_inbox;

/* Where to read to, and how much fits. Add what was read to `end`. NULL if there is no memory, and
 * the scanner then has that refusal. */
char *sp_inbox_room(sp_inbox *inbox, size_t *size);

/* Takes the next message if it is complete. After a refusal the stream is beyond use. */
sp_scan_result sp_inbox_take(sp_inbox *inbox, sp_message *message);

/* Frees the buffer. The scanner's refusal stays readable. */
void sp_inbox_free(sp_inbox *inbox);

#endif
