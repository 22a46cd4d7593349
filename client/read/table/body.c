#include "client/read/table/body.h"

#include "protocol/base/number.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* The text is cut into chunks at line ends. A first pass counts each chunk's lines, which gives it
 * its place in the columns, so that the second writes every number once, where it stays. */
enum {
    CHUNK_BYTES = 1 << 19,
    MOST_THREADS = 8,
    STUDIED_ROWS = 16, /* of each chunk, which are searched for clues however plain */
    /* Counted and then read, so that a mapped file is in memory only once and only in part. */
    BATCH_CHUNKS = 64
};

typedef struct {
    sp_bytes text;
    size_t lines, first_line;
    size_t first_row, rows;
    size_t room;  /* for its rows. A mapped file that is rewritten meanwhile may have more */
    bool overran; /* its last quoted cell ends in the next chunk */
    sp_bytes *cells;
    sp_tally *tallies;
    sp_sightings odd[SP_ODDITIES];
} chunk;

typedef struct job job;
struct job {
    const sp_layout *layout;
    const sp_spelling *spellings;
    double **values;
    bool gives_back;
    chunk *chunks;
    size_t count;
    size_t first, end;     /* of the batch's chunks */
    size_t room, capacity; /* rows of each column: those given to chunks, and all */
    void (*step)(const job *, chunk *);
    atomic_size_t next;
};

static void sight(sp_sightings *seen, size_t line, sp_bytes text) {
    if (seen->count++ == 0)
        *seen = (sp_sightings){1, line, text};
}

static void add_sightings(sp_sightings *seen, const sp_sightings *later, size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t sum = seen[i].count + later[i].count;
        seen[i] = seen[i].count ? seen[i] : later[i];
        seen[i].count = sum;
    }
}

static void tally_cell(sp_tally *tally, const sp_cell *cell, size_t line, sp_bytes text) {
    sight(&tally->kinds[cell->kind], line, text);
    for (unsigned clues = cell->clues; clues; clues &= clues - 1)
        sight(&tally->clues[__builtin_ctz(clues)], line, text);
    if (!cell->unit.size)
        return;
    tally->unit = tally->unit.size ? tally->unit : cell->unit;
    sight(sp_same_bytes(tally->unit, cell->unit) ? &tally->with_unit : &tally->other_unit, line,
          text);
}

static void add_tally(sp_tally *tally, const sp_tally *later) {
    add_sightings(tally->kinds, later->kinds, SP_CELL_KINDS);
    add_sightings(tally->clues, later->clues, SP_CLUES);
    tally->unit = tally->unit.size ? tally->unit : later->unit;
    add_sightings(sp_same_bytes(tally->unit, later->unit) ? &tally->with_unit : &tally->other_unit,
                  &later->with_unit, 1);
    add_sightings(&tally->other_unit, &later->other_unit, 1);
}

/* The fast path: a line of nothing but plain numbers. Returns where the next starts, or NULL to
 * have this one read in full. The text's last character is a line end, which stops every loop. */
static const char *read_plain_row(const job *j, const char *at, const char *end, size_t row) {
    const char separator = j->layout->rows.separator, padding = separator == ' ' ? '\t' : ' ';
    const size_t required = j->layout->required;
    for (size_t c = 0;; at++) {
        while (*at == ' ' || *at == padding)
            at++;
        at = sp_scan_decimal(at, end, j->spellings[c].decimal, &j->values[c][row]);
        if (!at)
            return NULL;
        if (++c == required)
            break;
        if (*at != separator && !(*at == '\t' && separator == ' '))
            return NULL;
    }
    for (; !sp_is_line_end(*at); at++)
        if (*at != separator && *at != ' ' && *at != padding)
            return NULL;
    for (size_t c = required; c < j->layout->width; c++)
        j->values[c][row] = NAN;
    return at + 1 + (*at == '\r' && at + 1 < end && at[1] == '\n');
}

static void read_plain_rows(const job *j, chunk *k, sp_records *records) {
    const char *at = records->at, *end = k->text.data + k->text.size;
    while (end > at && !sp_is_line_end(end[-1]))
        end--;
    size_t first = k->first_row + k->rows, row = first;
    for (const char *next;
         at < end && row < k->first_row + k->room && (next = read_plain_row(j, at, end, row));
         row++)
        at = next;
    for (size_t c = 0; c < j->layout->required; c++)
        k->tallies[c].kinds[SP_CELL_NUMBER].count += row - first;
    k->rows += row - first;
    records->line += row - first;
    records->at = at;
}

/* Returns whether the next row may well be plain. */
static bool read_row(const job *j, chunk *k, const sp_record *record) {
    bool plain = true;
    for (size_t c = 0; c < j->layout->width; c++) {
        sp_cell cell = sp_read_cell(record->cells[c], &j->spellings[c]);
        j->values[c][k->first_row + k->rows] = cell.value;
        tally_cell(&k->tallies[c], &cell, record->line, record->cells[c]);
        /* Between commas, a decimal comma is in quotes. */
        plain &=
            (cell.kind == SP_CELL_NUMBER && j->spellings[c].decimal != j->layout->rows.separator) ||
            c >= j->layout->required;
    }
    return ++k->rows >= STUDIED_ROWS && plain;
}

bool sp_is_body_row(const sp_layout *layout, const sp_record *record) {
    return record->kind == SP_RECORD_CELLS &&
           !sp_same_bytes(sp_trim(record->text), sp_trim(layout->header));
}

static void read_chunk(const job *j, chunk *k) {
    const sp_layout *layout = j->layout;
    const char *end = k->text.data + k->text.size;
    sp_records records = {k->text.data, layout->rows.end, k->first_line, layout->rows.separator};
    sp_record record = {.cells = k->cells, .capacity = layout->width};
    while (records.at < end && sp_next_record(&records, &record)) {
        if (!sp_is_body_row(layout, &record)) {
            static const sp_oddity oddities[] = {[SP_RECORD_BLANK] = SP_ODD_BLANK,
                                                 [SP_RECORD_COMMENT] = SP_ODD_COMMENT,
                                                 [SP_RECORD_CELLS] = SP_ODD_HEADER};
            sight(&k->odd[oddities[record.kind]], record.line, record.text);
            continue;
        }
        if (record.count < layout->required || record.filled > layout->width ||
            k->rows == k->room) {
            sight(&k->odd[SP_ODD_RAGGED], record.line, record.text);
            return;
        }
        if (records.line > record.line + 1)
            sight(&k->odd[SP_ODD_RUNS_ON], record.line, record.text);
        if (read_row(j, k, &record))
            read_plain_rows(j, k, &records);
    }
    k->overran = records.at > end;
}

static void count_chunk(const job *j, chunk *k) {
    (void)j;
    k->lines = sp_count_lines(k->text);
}

static void give_back(sp_bytes text) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE), lead = (uintptr_t)text.data % page;
    madvise((void *)(text.data - lead), text.size + lead, MADV_DONTNEED);
}

static void *work(void *data) {
    job *j = data;
    for (size_t i; (i = atomic_fetch_add(&j->next, 1)) < j->end;) {
        /* A copy, since neighbouring chunks share cache lines. */
        chunk own = j->chunks[i];
        j->step(j, &own);
        j->chunks[i] = own;
        if (j->gives_back && j->step == read_chunk)
            give_back(own.text);
    }
    return NULL;
}

/* A thread that cannot be started leaves its share to the others. */
static void for_each_chunk(job *j, void (*step)(const job *, chunk *)) {
    cpu_set_t cores;
    size_t count = j->end - j->first;
    size_t wanted = count > 1 && sched_getaffinity(0, sizeof cores, &cores) == 0
                        ? (size_t)CPU_COUNT(&cores)
                        : 1;
    pthread_t threads[MOST_THREADS];
    size_t started = 0;
    j->step = step;
    atomic_store(&j->next, j->first);
    while (started + 1 < SP_MIN(SP_MIN(wanted, count), MOST_THREADS) &&
           pthread_create(&threads[started], NULL, work, j) == 0)
        started++;
    work(j);
    while (started > 0)
        pthread_join(threads[--started], NULL);
}

static void cut_chunks(sp_pool *pool, job *j, size_t size) {
    const sp_layout *layout = j->layout;
    for (const char *at = layout->rows.at, *end = layout->rows.end, *stop; at < end; at = stop) {
        stop = (size_t)(end - at) > size ? sp_next_line(at + size, end) : end;
        chunk k = {.text = sp_between(at, stop),
                   .cells = SP_NEW(pool, sp_bytes, layout->width),
                   .tallies = SP_NEW(pool, sp_tally, layout->width)};
        SP_APPEND(pool, j->chunks, j->count, k);
    }
}

static void place_chunks(job *j, sp_table_body *body) {
    for (chunk *k = j->chunks + j->first; k < j->chunks + j->end; k++) {
        k->first_line = body->next_line;
        k->first_row = j->room;
        body->next_line += k->lines;
        bool unended = !sp_is_line_end(k->text.data[k->text.size - 1]);
        k->room = SP_MIN(k->lines + unended, k->text.size / j->layout->required + 2);
        j->room += k->room;
    }
}

/* The batches to come are expected to be much like those so far. */
static void grow_columns(sp_pool *pool, job *j) {
    if (j->values[0] && j->room <= j->capacity)
        return;
    size_t expected = j->end < j->count ? (j->count - j->end) * (j->room / j->end) : 0;
    j->capacity = j->room + expected + expected / 8;
    for (size_t c = 0; c < j->layout->width; c++)
        j->values[c] = sp_resize(pool, j->values[c], j->capacity, sizeof(double));
}

static void read_batches(sp_pool *pool, job *j, sp_table_body *body) {
    do {
        j->first = j->end;
        j->end = SP_MIN(j->first + BATCH_CHUNKS, j->count);
        for_each_chunk(j, count_chunk);
        place_chunks(j, body);
        grow_columns(pool, j);
        for_each_chunk(j, read_chunk);
    } while (j->end < j->count);
}

/* Closes the gaps that skipped lines left. False if a chunk did not start at a record after all. */
static bool gather(const job *j, sp_table_body *body) {
    for (const chunk *k = j->chunks; k < j->chunks + j->count && !body->odd[SP_ODD_RAGGED].count;
         k++) {
        if (k->overran)
            return false;
        for (size_t c = 0; c < j->layout->width; c++) {
            add_tally(&body->tallies[c], &k->tallies[c]);
            if (body->rows != k->first_row)
                memmove(body->values[c] + body->rows, body->values[c] + k->first_row,
                        k->rows * sizeof(double));
        }
        add_sightings(body->odd, k->odd, SP_ODDITIES);
        body->rows += k->rows;
    }
    return true;
}

sp_table_body sp_read_body(sp_pool *pool, const sp_layout *layout, const sp_spelling *spellings,
                           bool mapped) {
    for (size_t size = SP_MAX(CHUNK_BYTES, layout->width * sizeof(sp_tally));; size = SIZE_MAX) {
        sp_pool *attempt = sp_pool_child(pool), *scratch = sp_pool_child(attempt);
        sp_table_body body = {.values = SP_NEW(attempt, double *, layout->width),
                              .tallies = SP_NEW(attempt, sp_tally, layout->width),
                              .next_line = layout->rows.line};
        job j = {.layout = layout, .spellings = spellings, .values = body.values};
        cut_chunks(scratch, &j, size);
        j.gives_back = mapped && j.count > BATCH_CHUNKS;
        read_batches(attempt, &j, &body);
        bool whole = gather(&j, &body);
        sp_pool_free(whole ? scratch : attempt);
        if (whole)
            return body;
    }
}
