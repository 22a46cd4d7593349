#include "protocol/rpc/stream.h"
#include "tests/support/support.h"

#include <string.h>
#include <sys/socket.h>

static sp_scan_result feed(sp_inbox *inbox, const char *bytes, size_t size, sp_message *message) {
    size_t room;
    memcpy(sp_inbox_room(inbox, &room), bytes, size);
    inbox->end += size;
    return sp_inbox_take(inbox, message);
}

START_TEST(messages_that_arrive_a_byte_at_a_time_come_out_whole) {
    sp_value parameters = json("[{'a': [1.5, -300, null, true, []], 'b': {}}, 'a string that is "
                               "longer than thirty-one bytes']");
    sp_buffer stream = {.pool = cx->pool};
    for (uint32_t id = 0; id < 3; id++) {
        sp_pack_request_head(&stream, 70000 * id, "fit");
        sp_pack(&stream, parameters);
    }
    sp_inbox inbox = {0};
    uint32_t taken = 0;
    for (size_t i = 0; i < stream.size; i++) {
        sp_message message;
        sp_value body;
        if (feed(&inbox, stream.data + i, 1, &message) != SP_SCAN_COMPLETE)
            continue;
        ck_assert_uint_eq(message.id, 70000UL * taken++);
        ck_assert_str_eq(message.method, "fit");
        assert_ok(sp_unpack(cx, message.body, &body));
        ck_assert(msgpack_object_equal(body, parameters));
        sp_storage_free(&message.storage);
    }
    ck_assert_uint_eq(taken, 3);
    sp_inbox_free(&inbox);
}
END_TEST

START_TEST(what_is_too_large_or_no_message_is_refused_at_once) {
    char deep[SP_MAX_NESTING + 2] = {0};
    memset(deep, 0x91, SP_MAX_NESTING + 1);
    const struct {
        const char *bytes;
        sp_code code;
    } cases[] = {{"\xdd\x7f\xff\xff\xff", SP_LIMIT},
                 {"\xdf\x01\x01\x01\x01", SP_LIMIT},
                 {"\xc6\x7f\xff\xff\xff", SP_LIMIT},
                 {deep, SP_LIMIT},
                 {"\xc1", SP_PROTOCOL},
                 {"G", SP_PROTOCOL},
                 {"\x90", SP_PROTOCOL},
                 {"\x94\x05\x01\xa1x\x90", SP_PROTOCOL}};
    for (size_t i = 0; i < SP_COUNT(cases); i++) {
        sp_inbox inbox = {0};
        sp_message message;
        ck_assert_int_eq(feed(&inbox, cases[i].bytes, strlen(cases[i].bytes), &message),
                         SP_SCAN_REFUSED);
        ck_assert_int_eq(inbox.scanner.code, cases[i].code);
        sp_inbox_free(&inbox);
    }
}
END_TEST

START_TEST(an_error_crosses_the_wire_with_its_code_and_path) {
    sp_buffer packed = {.pool = cx->pool};
    sp_message message;
    sp_value result;
    sp_pack_failure(&packed, 7, &(sp_error){SP_NOT_FOUND, "no such thing", "objects[1].fit"});
    ck_assert(sp_message_open(sp_buffer_bytes(&packed), &message));
    bool succeeded = sp_response_result(cx, &message, SP_PROTOCOL, &result);
    ck_assert_int_eq(cx->error.code, SP_NOT_FOUND);
    assert_refused(succeeded, "objects[1].fit", "no such thing");
}
END_TEST

START_TEST(a_follow_up_to_a_peer_that_has_hung_up_leaves_its_refusal_to_be_read) {
    int ends[2];
    ck_assert_int_eq(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    sp_stream client = {.socket = ends[0]}, server = {.socket = ends[1]};
    sp_message message;
    sp_value result;
    assert_ok(sp_stream_request(cx, &client, "fit", sp_list()));
    ck_assert_uint_eq(sp_stream_follow_up(cx->pool, &client, "render", json("[null]")), 2);
    assert_ok(sp_stream_receive(cx, &server, &message) && sp_stream_receive(cx, &server, &message));
    ck_assert_str_eq(message.method, "render");
    ck_assert_uint_eq(message.id, 2);

    sp_set_error(cx, SP_LIMIT, "too large");
    assert_ok(sp_stream_answer(cx, &server, 0, sp_nil()));
    sp_stream_close(&server);
    ck_assert_uint_eq(sp_stream_follow_up(cx->pool, &client, "progress", json("[1]")), 0);
    assert_ok(sp_stream_receive(cx, &client, &message));
    assert_refused(sp_response_result(cx, &message, SP_PROTOCOL, &result), "", "too large");
    sp_stream_close(&client);
}
END_TEST

Suite *test_suite(void) {
    return SUITE("rpc", messages_that_arrive_a_byte_at_a_time_come_out_whole,
                 what_is_too_large_or_no_message_is_refused_at_once,
                 an_error_crosses_the_wire_with_its_code_and_path,
                 a_follow_up_to_a_peer_that_has_hung_up_leaves_its_refusal_to_be_read);
}
