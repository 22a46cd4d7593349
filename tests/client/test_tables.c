/* Tables as programs and people write them, and the series that each gives with no flags. */
#include "client/read/source.h"
#include "tests/support/support.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct {
    const char *file;
    const char *series;  /* as summary() prints them; NULL if the file is refused */
    const char *message; /* part of the note or the error; NULL if there must be none */
    const char *options; /* as JSON, or NULL */
} example;

static void add_numbers(sp_buffer *out, const char *name, sp_value bin) {
    sp_bytes bytes = sp_bytes_of(bin);
    sp_buffer_printf(out, "%s[", name ? name : "");
    for (size_t i = 0; i < bytes.size / sizeof(double); i++) {
        double value = ((const double *)bytes.data)[i];
        sp_buffer_printf(out, "%s%.12g", i ? " " : "", isnan(value) ? NAN : value);
    }
    sp_buffer_printf(out, "]");
}

static const char *summary(const sp_reading *reading) {
    sp_buffer out = {.pool = cx->pool};
    for (const sp_read_object *object = reading->objects;
         object < reading->objects + reading->count; object++) {
        sp_buffer_printf(&out, "%s%s%s", out.size ? "; " : "", object->group ? object->group : "",
                         object->group ? ": " : "");
        add_numbers(&out, object->argument, sp_get(object->map, "x"));
        add_numbers(&out, object->quantity, sp_get(object->map, "y"));
    }
    return out.data;
}

static void check_examples(const example *examples, size_t count) {
    sp_buffer wrong = {.pool = cx->pool};
    for (const example *e = examples; e < examples + count; e++) {
        sp_reading reading = {0};
        sp_options options = {0};
        sp_clear_error(cx);
        cx->warning_count = 0;
        assert_ok(
            sp_options_read(cx, json(e->options ? e->options : "{}"), SP_SCOPE_READ, "", &options));
        bool read = sp_read_contents(cx, sp_bytes_from(e->file), "t", options, &reading);
        const char *said = read ? "" : cx->error.message,
                   *got = read ? summary(&reading) : "refused";
        for (size_t i = 0; read && i < cx->warning_count; i++)
            said = sp_format(cx->pool, "%s %s", said, cx->warnings[i]);
        if (!sp_same(got, e->series ? e->series : "refused") ||
            (e->message ? !strstr(said, e->message) : *said))
            sp_buffer_printf(&wrong, "\n%s\n=> %s %s", e->file, got, said);
    }
    ck_assert_msg(wrong.size == 0, "%.3500s", wrong.data);
}

#define CHECK(...)                                                                                 \
    check_examples((const example[]){__VA_ARGS__},                                                 \
                   sizeof((const example[]){__VA_ARGS__}) / sizeof(example))
#define ROWS(text, series)                                                                         \
    { text, series, NULL, NULL }
#define NOTED(text, series, note)                                                                  \
    { text, series, note, NULL }
#define REFUSED(text, error)                                                                       \
    { text, NULL, error, NULL }
#define AB "a[1 2]b[3.5 4]"
#define BARE "[1 2][3.5 4]"

START_TEST(separators_quotes_and_line_ends) {
    CHECK(
        ROWS("a,b\n1,3.5\n2,4", AB), ROWS("a;b\r\n1;3,5\r\n2;4\r\n", AB),
        ROWS("a\tb\r1\t3,5\r2\t4\r", AB), ROWS("  a   b\n 1  3.5\n2\t\t4\n", AB),
        ROWS("a b\n1 3,5\n2 4\n", AB), ROWS("a, b\n1, 3.5\n2 , 4 \n", AB),
        ROWS("\"a\",\"b\"\n\"1\",\"3,5\"\n\"2\", \"4\"\n", AB),
        ROWS("'a','b'\n'1','3.5'\n'2','4'\n", AB), ROWS("sep=;\na;b\n1;3.5\n2;4\n", AB),
        ROWS("a,b,\n1,3.5,\n2,4,\n,,\n,,\n", AB), ROWS("a,b\n1,3.5,\n2,4,\n", AB),
        ROWS("a,b,\n1,3.5\n2,4\n", AB), ROWS(",,\n,a,b\n,1,3.5\n,2,4\n", AB),
        ROWS("| a | b |\n|---|--:|\n| 1 | 3.5 |\n| 2 | 4 |\n", AB),
        ROWS("```csv\na,b\n1,3.5\n2,4\n```\n", AB), ROWS("a,b\r\r\n1,3.5\r\r\n2,4\r\r\n\x1A", AB),
        ROWS("a,b\n\n1,3.5\n  \n# note\n2,4 # last, not least\n", AB),
        ROWS("\xEF\xBB\xBF"
             "1,10\r\n2,20\r\n3,15\r\n",
             "[1 2 3][10 20 15]"),
        ROWS("1;3,5\n2;4\n", BARE), ROWS("1,5;2,5\n3,5;4,5\n", "[1.5 3.5][2.5 4.5]"),
        ROWS("1,5\t2,5\n3,5\t4,5\n", "[1.5 3.5][2.5 4.5]"),
        ROWS("a,n,b\n1,\"x, \"\"y\"\"\",3.5\n2,5\" pipe,4\n", AB),
        ROWS("n;a;b\nx, y z;1;3,5\nu, v w;2;4\n", AB),
        NOTED("a,b,n\n1,3.5,\"x\ny\"\n2,4,\"z\n\"\n", AB, "line 2 (like 1 more) has a quoted cell"),
        ROWS("5\n7\n", "[][5 7]"), NOTED("b\n5\n\"\"\n7\n", "[]b[5 nan 7]", "line 3"),
        ROWS("1,2", "[1][2]"), NOTED("b\n1,5\n2\n", "[]b[1.5 2]", "--separator comma"),
        {"b\n1,5\n2,5\n", "[]b[1.5 2.5]", NULL, "{'decimal': 'comma'}"},
        {"1:3.5\n2:4\n", BARE, NULL, "{'separator': ':'}"});
}
END_TEST

START_TEST(what_stands_above_and_below_the_rows) {
    CHECK(NOTED("Report\n\na,b\n1,3.5\n2,4\n", AB, "line 1 ('Report')"),
          NOTED("Report,\na,b\n1,3.5\n2,4\n", AB, "line 1"),
          NOTED("Report,\n1,3.5\n2,4\n", BARE, "line 1"),
          NOTED("Source:,lab\n\n1,3.5\n2,4\n", BARE, "line 1"),
          NOTED(" CLARK Y AIRFOIL\n1 3.5\n2 4\n", BARE, "line 1"),
          NOTED("NACA 0012\n1 3.5\n2 4\n", BARE, "line 1"),
          NOTED("Rate,100\nGain,2\nStart,2024-01-01\nProbe,10\na,b\n1,3.5\n2,4\n", AB,
                "lines 1 to 4"),
          NOTED("Rows,2,\nn,a,b\nx,1,3.5\ny,2,4\n", AB, "line 1"),
          NOTED("[Data]\na\tb\n1\t3.5\n2\t4\n", AB, "line 1"),
          ROWS("# made today\n# a b\n1 3.5\n2 4\n", AB), ROWS("#a,b\n1,3.5\n2,4\n", AB),
          ROWS("% a b\n1,3.5\n2,4\n", AB), ROWS("# Source: lab\n1,3.5\n2,4\n", BARE),
          ROWS("# Columns: a b\n1 3.5\n2 4\n", AB), ROWS("a,b\n-,-\n1,3.5\n2,4\n", AB),
          ROWS("# one two three\n1 3.5\n2 4\n", BARE),
          ROWS("@ title \"x\"\n@TYPE xy\n1 3.5\n2 4\n", BARE),
          ROWS("Time (s) Load (N)\n1 3.5\n2 4\n", "Time (s)[1 2]Load (N)[3.5 4]"),
          ROWS("Air time   Dry load\n1 3.5\n2 4\n", "Air time[1 2]Dry load[3.5 4]"),
          ROWS("time,load\ns,[kN]\n1,3.5\n2,4\n", "time (s)[1 2]load (kN)[3.5 4]"),
          NOTED("g,g\na,b\n1,3.5\n2,4\n", AB, "line 1"),
          NOTED("a,b\n1,3.5\n2,4\nTotal,7.5\n", AB, "line 4 ('Total,7.5')"),
          NOTED("a,b\n1,3.5\n2,4\n\nSource: us\nEND\n", AB, "line 5"),
          NOTED(" a | b\n---+---\n 1 | 3.5\n 2 | 4\n(2 rows)\n", AB, "line 5"),
          NOTED("a,b\n1,3.5\na,b\n2,4\n", AB, "line 3 repeats"),
          REFUSED("2\n1 3.5\n2 4\n", "--skip"),
          NOTED("a,b\n1,3.5\n2,4\n,7.5\n", "a[1 2 nan]b[3.5 4 7.5]", ""),
          {"9,9,9\n1,3.5\n2,4\n", BARE, NULL, "{'skip': 1}"},
          {"0,1\n1,3.5\n2,4\n", "0[1 2]1[3.5 4]", NULL, "{'header': true}"});
}
END_TEST

START_TEST(r_and_pandas) {
    CHECK(ROWS("\"\",\"a\",\"b\"\n\"1\",1,3.5\n\"2\",2,4\n", AB),
          ROWS("\"a\" \"b\"\n\"1\" 1 3.5\n\"2\" 2 4\n", AB),
          ROWS("\"\";\"a\";\"b\"\n\"1\";1;3,5\n\"2\";2;4\n", AB),
          ROWS("a\tb\nx\t1\t3.5\ny\t2\t4\n", AB), ROWS(",a,b\n7,1,3.5\n3,2,4\n", AB),
          ROWS("   a    b\n0  1  3.5\n1  2  4.0\n", AB), ROWS("rownames,a,b\n1,1,3.5\n2,2,4\n", AB),
          ROWS(",Unnamed: 0,a,b\n0,0,1,3.5\n1,1,2,4\n", AB),
          ROWS(",0,1\n0,1,3.5\n1,2,4\n", "0[1 2]1[3.5 4]"),
          ROWS(",0\n0,3.5\n1,4\n", "[0 1]0[3.5 4]"), ROWS("#,a,b\n1,1,3.5\n2,2,4\n", AB),
          ROWS(",b\n0.5,3.5\n1.5,4\n", "[0.5 1.5]b[3.5 4]"),
          ROWS(",a,b\n2001,1,2\n2002,3,4\n", "[2001 2002]a[1 3]; [2001 2002]b[2 4]"),
          ROWS("[{\"a\":1,\"type\":\"x\",\"b\":3.5},{\"b\":4,\"a\":2}]", AB),
          ROWS("{\"a\":{\"0\":1,\"1\":2},\"b\":{\"0\":3.5,\"1\":4}}", AB),
          ROWS("[[1,3.5],[2,4]]", BARE));
}
END_TEST

START_TEST(doubt_is_spoken) {
    CHECK(NOTED("a\tb\n1\t1,234\n", "a[1]b[1.234]", "--decimal point"),
          NOTED("a,b\n1,\"1,234\"\n", "a[1]b[1234]", "--decimal comma"),
          NOTED("a;b\n1;1.234\n", "a[1]b[1.234]", "--decimal comma"),
          NOTED("a;b\n0,5;1.234\n", "a[0.5]b[1234]", "--decimal point"),
          ROWS("a;b\n1;1.234\n2;1.234,5\n", "a[1 2]b[1234 1234.5]"),
          ROWS("a,b\n1,1.234\n", "a[1]b[1.234]"),
          {"a\tb\n1\t1,234\n", "a[1]b[1234]", NULL, "{'decimal': 'point'}"},
          NOTED("a;b\n1;1.5\n2;2.5\n3;3,5\n", "a[1 2 3]b[1.5 2.5 3.5]", "line 4"),
          REFUSED("d,b\n01/02/1970,1\n", "--dates dmy"),
          {"d,b\n01/02/1970,1\n", "d[86400]b[1]", NULL, "{'dates': 'mdy'}"},
          {"d,b\n70/01/02,1\n", "d[86400]b[1]", NULL, "{'dates': 'ymd'}"},
          ROWS("d,b\n01/02/1970,1\n01/13/1970,2\n", "d[86400 1036800]b[1 2]"),
          REFUSED("d,b\n13/01/1970,1\n01/13/1970,2\n", "line 3"),
          ROWS("d,b\n02.01.1970,1\n", "d[86400]b[1]"),
          {"a,b,d\n1,3.5,01/02/2024\n2,4,01/03/2024\n", AB, NULL, "{'y': 'b'}"},
          NOTED("date,b\n19700102,1\n", "date[86400]b[1]", "--dates numbers"),
          NOTED("date,b\n25570.5,1\n", "date[129600]b[1]", "serial"),
          {"date,b\n25570,1\n", "date[25570]b[1]", NULL, "{'dates': 'numbers'}"},
          NOTED("timestamp,b\n1700000000500,1\n", "timestamp[1700000000.5]b[1]", "milliseconds"),
          NOTED("a,b\n1,-999\n2,4\n", "a[1 2]b[-999 4]", "--missing -999"),
          {"a,b\n1,-999.0\n2,bad\n3,4\n", "a[1 2 3]b[nan nan 4]", "and 1 more",
           "{'missing': '-999,bad'}"},
          NOTED("n,a,b\nx,1,3.5\n#3,9,9\ny,2,4\n", AB, "line 3 is taken for a comment"),
          NOTED("a,b\n#N/A,1\n2,\n3,4\n", "a[nan 2 3]b[1 nan 4]",
                "column a (line 2), column b (line 3)"),
          NOTED("x,1\n2,3\n4,5\n", "x[2 4]1[3 5]", "--no-header"),
          NOTED("a,b,c\n1,3.5,\n2,4,\n", AB, "no values: c"),
          NOTED("land,2019,2020\nx,1,3.5\ny,2,4\n", "2019[1 2]2020[3.5 4]", "--no-header"));
}
END_TEST

START_TEST(times_and_units) {
    CHECK(ROWS("date,time,b\n1970-01-02,00:01,5\n", "date[86460]b[5]"),
          ROWS("t b\n1970-01-02 00:01:00 5\n", "t[86460]b[5]"),
          ROWS("1/1/1970 1:00:00 PM 5\n", "[46800][5]"),
          ROWS("t\tb\n1970-01-02 00:01:00\t5\n", "t[86460]b[5]"),
          NOTED("t,b\n23:59,1\n00:01,2\n", "t[86340 86460]b[1 2]", "midnight"),
          NOTED("t,b\n1970-01-01T02:00+01:00,1\n", "t[3600]b[1]", "UTC"),
          ROWS("b,t\n5,1970-01-02\n", "t[86400]b[5]"),
          ROWS("id,t,b\n1,1970-01-02,5\n2,1970-01-03,6\n", "t[86400 172800]b[5 6]"),
          ROWS("a,b\n1,3.5%\n2,4%\n", "a[1 2]b (%)[3.5 4]"),
          REFUSED("a,b\n1,3.5 mV\n2,4 V\n", "line 3, column b: '4 V' is not in mV"));
}
END_TEST

START_TEST(instruments_and_portals) {
    CHECK(NOTED("\"TOA5\",\"Site\",\"CR1000\",\"12\"\n\"TIMESTAMP\",\"RECORD\",\"Air\"\n\"TS\","
                "\"RN\",\"Deg C\"\n\"\",\"\",\"Avg\"\n"
                "\"1970-01-01 00:00:00\",0,\"NAN\"\n\"1970-01-01 00:10:00\",1,3.2\n",
                "TIMESTAMP[0 600]Air (Deg C)[nan 3.2]", "RECORD"),
          NOTED("Writer\t2\n***End_of_Header***\t\t\na\tb\tComment\n1\t3,5\n2\t4,0\n", AB,
                "3 names for 2 columns"),
          NOTED("x-axis,1,2\nsecond,Volt,Volt\n-1E-3,+1,+2\n",
                "x-axis (second)[-0.001]1 (Volt)[1]; x-axis (second)[-0.001]2 (Volt)[2]",
                "--no-header"),
          NOTED("agency\tsite\td\tb\n5s\t15s\t20d\t14n\nU\t016\t1970-01-01\t5\nU\t016\t1970-01-"
                "02\t6\nU\t016\t1970-01-03\t7\n",
                "d[0 86400 172800]b[5 6 7]", "same in every row: site"),
          NOTED("a\tb\nStep Information: R=1\n0\t0\n1\t1\nStep Information: R=2\n0\t0\n1\t2\n",
                "block 1: a[0 1]b[0 1]; block 2: a[0 1]b[0 2]", "2 blocks"),
          NOTED("year,month,day,b\n1970,1,2,5\n1970,2,1,6\n", "[86400 2678400]b[5 6]", "-x year"),
          ROWS("% x      Heat (K)\n1   3.5\n2   4\n", "x[1 2]Heat (K)[3.5 4]"),
          NOTED("NA,NA\n1,2\n", "[nan 1][nan 2]", "column 1 (line 1)"),
          REFUSED("t,v\n1,<0.5\n2,<0.5\n3,0.7\n", "line 2, column v"),
          {"a;1;2\nb;3,5;4\n", AB, NULL, "{'transpose': true}"},
          NOTED("1 4 9 16\n", "[][1 4 9 16]", "single line"),
          NOTED("1 2 3 4 5 6\n7 8 9 1 2 3\n",
                "[1 7]column 2[2 8]; [1 7]column 3[3 9]; [1 7]column 4[4 1]; [1 7]column 5[5 2]; "
                "[1 7]column 6[6 3]",
                "--transpose"));
}
END_TEST

START_TEST(printed_frames_and_lists) {
    CHECK(ROWS("# A tibble: 2 × 2\n      a     b\n  <dbl> <dbl>\n1     1   3.5\n2     2   4\n", AB),
          NOTED("   a    b\n0  1  3.5\n1  2  4.0\n\n[2 rows x 2 columns]\n", AB, "line 5"),
          ROWS("    a    b\n4   1  3.5\n17  2  4.0\n", AB),
          ROWS("Price,a,b\nTicker,X,X\nDate,,\n1970-01-02,5,6\n",
               "Date[86400]a (X)[5]; Date[86400]b (X)[6]"),
          ROWS("(1, 3.5)\n(2, 4)\n", BARE), ROWS("[[1.  3.5]\n [2.  4. ]]\n", BARE),
          ROWS("{{1, 3.5}, {2, 4}}", BARE), NOTED("[3.5, nan, 4]", "[][3.5 nan 4]", "(row 2)"),
          ROWS("[[1, 2]]", "[1][2]"), ROWS("(5)\n(7)\n", "[][-5 -7]"));
}
END_TEST

START_TEST(json_as_programs_write_it) {
    CHECK(ROWS("{\"a\":1,\"b\":3.5}\n{\"a\":2,\"b\":4}\n", AB),
          REFUSED("{\"a\":1,\"b\":3.5}\n{\"a\":2,\"b\":4}\n{\"a\":3,", "line 3"),
          NOTED("{\"NaN\":[1,2,3],\"b\":[NaN,-Infinity,4]}", "NaN[1 2 3]b[nan nan 4]",
                "(row 1 and 1 more)"),
          ROWS("{\"columns\":[\"a\",\"b\"],\"index\":[0,1],\"data\":[[1,3.5],[2,4]]}", AB),
          NOTED("{\"units\":{\"a\":\"s\"},\"hourly\":{\"a\":[1,2],\"b\":[3.5,4]}}", AB, "'hourly'"),
          NOTED("{\"r\":{\"data\":[{\"a\":1,\"b\":3.5},{\"a\":2,\"b\":4}]}}", AB, "'r.data'"),
          REFUSED("{\"a\":[1,2],\"b\":[1,2,3]}", "equally long"));
}
END_TEST

START_TEST(every_layout_of_pandas_json_keeps_its_index_and_its_gaps) {
    const char *dated = "[86400 172800]a[1 2]; [86400 172800]b[3.5 4]";
    CHECK(
        NOTED("{\"a\":{\"0\":1,\"1\":2,\"2\":null},\"b\":{\"0\":5,\"1\":null,\"2\":7}}",
              "a[1 2 nan]b[5 nan 7]", "column a (row 3), column b (row 2)"),
        NOTED("[{\"a\":null,\"b\":3.5},{\"a\":2,\"b\":4}]", "a[nan 2]b[3.5 4]", "(row 1)"),
        ROWS("{\"a\":{\"1970-01-02\":1,\"1970-01-03\":2},\"b\":{\"1970-01-02\":3.5,\"1970-01-"
             "03\":4}}",
             dated),
        ROWS("{\"1970-01-02\":{\"a\":1,\"b\":3.5},\"1970-01-03\":{\"b\":4,\"a\":2}}", dated),
        ROWS("{\"columns\":[\"a\",\"b\"],\"index\":[\"1970-01-02\",\"1970-01-03\"],\"data\":[[1,"
             "3.5],[2,4]]}",
             dated),
        ROWS("{\"0\":{\"a\":1,\"b\":3.5},\"1\":{\"a\":2,\"b\":4}}", AB),
        ROWS("{\"1970-01-02\":3.5,\"1970-01-03\":4}", "[86400 172800]value[3.5 4]"),
        NOTED("{\"b\":{\"1704067200000\":3.5}}", "timestamp[1704067200]b[3.5]", "milliseconds"),
        NOTED("{\"codes\":{\"1\":\"x\",\"2\":\"y\",\"3\":\"z\"},\"d\":{\"a\":[1,2],\"b\":[3.5,4]}}",
              AB, "'d'"),
        ROWS("{\"0\":[1,2],\"1\":[3.5,4]}", "0[1 2]1[3.5 4]"),
        REFUSED("[{\"a\":1,\n\n\"b\":2},{\"a\":2,\"b\":\"x\"},{\"a\":3,\"b\":4}]",
                "t, row 2, column b"));
    sp_buffer text = {.pool = cx->pool};
    for (int row = 0; row < 3000; row++)
        sp_buffer_printf(&text, "%s\"%d\":%d", row ? "," : "{\"b\":{", row, 2 * row);
    sp_buffer_printf(&text, "}}");
    sp_reading reading = {0};
    assert_ok(sp_read_contents(cx, sp_buffer_bytes(&text), "t", (sp_options){0}, &reading));
    ck_assert(sp_ends_with(summary(&reading), " 5996 5998]"));
}
END_TEST

START_TEST(missing_values_are_placed) {
    CHECK(NOTED("a,b,c\n1,2,3\n\n2,,4\n3,NA,\n", "a[1 2 3]b[2 nan nan]; a[1 2 3]c[3 4 nan]",
                "t has no value in column b (line 4 and 1 more), column c (line 5)"),
          {"a,b,c\n1,3.5,\n2,4,1\n", AB, NULL, "{'y': 'b'}"},
          {"a,b\n1,-9.0\n2,4\n", "a[1 2]b[nan 4]", "column b (1 row)", "{'missing': '-9'}"},
          {"1,2\n2,y\n3,4\n", "[1 2 3][2 nan 4]", "column 2 (line 2)", "{'missing': 'x, y'}"},
          NOTED("date,time,b\n1970-01-02,00:01,5\n1970-01-02,,6\n", "date[86460 nan]b[5 6]",
                "(line 3)"),
          NOTED("a,b\n-nan,-nan\n2,4\n", "a[nan 2]b[nan 4]", "column a (line 2)"),
          NOTED("year,month\n1970,1\n1971,13\n", "year[1970 1971]month[1 13]", "row 2 makes none"),
          ROWS("rownames,a,b\nNA,1,3.5\n2,2,4\n", AB), ROWS("a,b\n,-\n1,3.5\n2,4\n", AB));
}
END_TEST

START_TEST(more_spellings_of_a_date) {
    CHECK(NOTED("Year,Month,b\n1970,Jan,3\n1970,Feb,4\n", "[0 2678400]b[3 4]", "joined"),
          NOTED("date,hour,b\n1970-01-02,0,3\n1970-01-02,1,4\n1970-01-02,2,5\n",
                "date[86400 90000 93600]b[3 4 5]", "joined"),
          REFUSED("date,hour,b\n01/02/1970,0,3\n01/02/1970,1,4\n", "--dates dmy"),
          ROWS("m,a,b\nMay,1,3.5\nMay,2,4\n", AB), ROWS("m,a,b\nJan,1,3.5\nJoe,2,4\n", AB),
          ROWS("t;b\n2.1.1970 10.30;1,5\n", "t[124200]b[1.5]"),
          ROWS("t,b\n\"Jan 1, 1970 at 3 PM\",1\n", "t[54000]b[1]"),
          NOTED("t,b\n1970-01-01 01:00 IST,1\n", "t[3600]b[1]", "shown as written"),
          NOTED("t,b\n1970-01-01 01:00 America/New_York,1\n", "t[3600]b[1]", "shown as written"),
          NOTED("Date,b\n197002,1\n", "Date[2678400]b[1]", "YYYYMM)"),
          NOTED("MESS_DATUM;b\n2024010102;1\n", "MESS_DATUM[1704074400]b[1]", "YYYYMMDDhh)"),
          NOTED("timestamp,b\n202401010230,1\n", "timestamp[1704076200]b[1]", "YYYYMMDDhhmm)"),
          NOTED("time,b\n1704067200000000000,1\n", "time[1704067200]b[1]", "nanoseconds"),
          NOTED("time,b\n1704067200000000,1\n", "time[1704067200]b[1]", "microseconds"),
          ROWS("time (ns),b\n1704067200,1\n", "time (ns)[1704067200]b[1]"),
          NOTED("year,month,day,b\n1970,1,1,5\n1970,1,2,6\n1970,1,3,7\n",
                "[0 86400 172800]b[5 6 7]", "joined"),
          NOTED("#YY MM DD WSPD\n#yr mo dy m/s\n1970 01 02 5\n", "[86400]WSPD (m/s)[5]", "joined"),
          ROWS("\"#\",t,b\n1,1970-01-02,5\n2,1970-01-03,6\n", "t[86400 172800]b[5 6]"),
          ROWS("m,a,b\nJan,\"$1,200\",2\nFeb,$900,4\n", "m[1 2]a ($)[1200 900]; m[1 2]b[2 4]"));
}
END_TEST

START_TEST(what_is_not_understood_is_never_passed_over_in_silence) {
    CHECK(REFUSED(" 0.1E+01-0.2E+01\n 0.3E+01 0.5E+00\n", "line 1 has 1 cell"),
          REFUSED("plot(sin(x), x=0..2*Pi);\n", "lprint"),
          NOTED("Messung,Probe\n1 3,5\n2 4,0\n", "Messung[1 2]Probe[3.5 4]", ""),
          REFUSED("T,k\n300,1.2 ± 0.1\n310,1.9 ± 0.2\n", "line 2, column k"),
          NOTED("a,b,k\n1,3.5,1±2\n2,4,2±1\n", AB, "text such as '1±2': k"),
          NOTED("t,on\n1,True\n2,False\n", "[]t[1 2]", "text such as 'True': on"),
          ROWS("t,b\nweek 5 of 2024,3\nweek 6 of 2024,4\n", "t[1 2]b[3 4]"));
}
END_TEST

START_TEST(curves_side_by_side_and_settings_round_the_rows) {
    CHECK(NOTED("x1,y1,x2,y2\n1,2,5,6\n3,4,,\n", "x1[1 3]y1[2 4]; x1[5 nan]y2[6 nan]", "column 3"),
          NOTED("nm,Abs,nm,Abs\n1,2,5,6\n", "nm[1]Abs, column 2[2]; nm[5]Abs, column 4[6]",
                "-x gives"),
          ROWS("v1,v2,v3,v4\n1,2,3,4\n", "v1[1]v2[2]; v1[1]v3[3]; v1[1]v4[4]"),
          NOTED("Length,5,,1,2\nSource,CH1,,2,3\n,,,3,4\n,,,4,5\n,,,5,6\n",
                "[1 2 3 4 5][2 3 4 5 6]", "settings"),
          NOTED("N\t10\nXYDATA\n0\t1\n1\t1\n2\t1\n3\t1\n4\t1\n5\t1\n6\t1\n7\t1\n8\t1\n9\t2\n\n["
                "Comments]\nName\tx\nStep\t1 nm\nSpeed\t400\n",
                "[0 1 2 3 4 5 6 7 8 9][1 1 1 1 1 1 1 1 1 2]", "line 14"),
          NOTED("land,2019,2020,2021,2022\nx,1,2,3,4\n",
                "2019[1]2020[2]; 2019[1]2021[3]; 2019[1]2022[4]", "--transpose"),
          {"Source,bank\n\nland,code,what,2019,2020\nx,X,GDP,3.5,4\n", "land[2019 2020]x[3.5 4]",
           "up to line 1", "{'transpose': true}"});
}
END_TEST

/* A mapped file would raise SIGBUS here, in the host of the C library. */
START_TEST(a_file_may_be_cut_short_once_it_is_open) {
    enum {
        SIZE = 4 << 20
    };
    int file = memfd_create("table", MFD_CLOEXEC);
    sp_input input;
    ck_assert(pwrite(file, "7", 1, SIZE - 1) == 1);
    assert_ok(sp_open_input(cx, sp_format(cx->pool, "/proc/self/fd/%d", file), &input));
    ck_assert(ftruncate(file, 0) == 0 && close(file) == 0);
    ck_assert(input.text.size == SIZE && input.text.data[SIZE - 1] == '7');
}
END_TEST

START_TEST(nothing_before_the_text_is_read) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    ck_assert(pages != MAP_FAILED && mprotect(pages + page, page, PROT_READ | PROT_WRITE) == 0);
    snprintf(pages + page, page, "1,5\n2\n3\n4\n");
    sp_reading reading = {0};
    assert_ok(sp_read_contents(cx, sp_bytes_from(pages + page), "t", (sp_options){0}, &reading));
    ck_assert_str_eq(summary(&reading), "[][1.5 2 3 4]");
    munmap(pages, 2 * page);
}
END_TEST

START_TEST(choosing_columns) {
    const char *file = "Zeit (s),Größe,\"c,d\",site\n1,2,3,x\n4,5,6,y\n7,8,9,x\n";
    CHECK({file, "Größe[2 5 8]Zeit (s)[1 4 7]", NULL, "{'x': 'GRÖßE', 'y': 'zeit'}"},
          {file, "Zeit (s)[1 4 7]c,d[3 6 9]", NULL, "{'y': 'c,d'}"},
          {file, "Zeit (s)[1 4 7]Größe[2 5 8]; Zeit (s)[1 4 7]c,d[3 6 9]", NULL, "{'y': '2..3'}"},
          {file, "x: Zeit (s)[1 7]Größe[2 8]; y: Zeit (s)[4]Größe[5]", NULL,
           "{'by': 'site', 'weights': '3'}"},
          {file, "site[1 2 1]Größe[2 5 8]", NULL, "{'x': 'site', 'y': '2'}"},
          {file, NULL, "or a name: Zeit (s), Größe, c,d, site", "{'y': 'sped'}"},
          {file, NULL, "line 2, column site: 'x'", "{'y': '4'}"},
          {"k,a,b\n1,1,2\n1.0,3,4\n,5,6\n", "k = 1: a[1 3]b[2 4]; k = (none): a[5]b[6]", NULL,
           "{'by': 'k'}"},
          NOTED("1 2\n2 3\n\n\n1 5\n3 6\n", "block 1: [1 2][2 3]; block 2: [1 3][5 6]", "2 blocks"),
          ROWS("1 2\n2 3\n\n4 5\n3 6\n", "[1 2 4 3][2 3 5 6]"),
          NOTED("a,b,k\n1,2,x\n1,3,y\n2,4,x\n2,5,y\n", "a[1 1 2 2]b[2 3 4 5]", "--by 3"),
          {"a （s）,b\n1,2\n", "b[2]a （s）[1]", NULL, "{'y': 'a'}"},
          ROWS("month,b\nJan,3\nFeb,4\n", "month[1 2]b[3 4]"),
          {"a,b,b\n1,2,3\n", "a[1]b[2]", "number 3", "{'y': 'b'}"});
}
END_TEST

START_TEST(faults_are_refused_with_their_line) {
    CHECK(REFUSED("a,b\n1,2\n\n3\n", "t, line 4 has 1 cell where the table has 2"),
          REFUSED("a,b\n1\n2,3\n4,5\n", "line 2"), REFUSED("a,b\n1,2\n3,4,5\n", "line 3 has 3"),
          REFUSED("a,b\n1,2,9\n3,4\n5,6\n", "line 2 has 3"),
          REFUSED("1,2,9\n3,4\n5,6\n", "line 1 has 3"),
          REFUSED("a,b,c\n1,2,3\n4,5\n6,7\n", "line 3 has 2"),
          REFUSED("a,b\n1,5,2,5\n2,5,3,5\n", "line 2 has 4"), REFUSED("a b\n1 234\n3\n", "line 3"),
          REFUSED("n,a,b\nx,1\ny,2,3\nz,4,5\n", "line 2"),
          REFUSED("n,a,b\nx,1,2\ny,2,3\nz,4\n", "line 4"),
          REFUSED("a,b\n1,oops\n2,3\n3,4\n", "line 2, column b: 'oops'"),
          REFUSED("a,b\noops,2\n2,3\n3,4\n", "line 2, column a"),
          REFUSED("a,b\n1,2\n2,3\noops,4\n", "line 4, column a"),
          REFUSED("1,oops\n2,3\n3,4\n", "line 1, column 2"),
          REFUSED("a,b\n1,2\nfoo,bar\n3,4\n5,6\n", "line 3"),
          REFUSED("d,b\n2023-02-29,1\n2023-03-01,2\n2023-03-02,3\n", "is not a date"),
          REFUSED("", "is empty"), REFUSED("\n# a\n", "no rows"), REFUSED("a,b\n", "no rows"),
          REFUSED("\1\2\3\4junk", "binary"), REFUSED("PK\3\4 [Content_Types].xml", "workbook"),
          REFUSED("\xD0\xCF\x11\xE0", "workbook"), REFUSED("{VERSION 6 0 }", "lprint"),
          REFUSED("<?xml version=\"1.0\"?>\n<Worksheet>", "lprint"), REFUSED("M7R0\n", "lprint"),
          REFUSED("\x1F\x8B\x08", "cut short"));
}
END_TEST

/* Several chunks, with what must survive their borders: skipped lines, and quoted line ends. */
static sp_bytes long_table(size_t rows, const char *text_cell, const char *last_line) {
    sp_buffer text = {.pool = cx->pool};
    sp_buffer_printf(&text, "a;b%s\r\n", *text_cell ? ";c" : "");
    for (size_t i = 0; i < rows; i++)
        sp_buffer_printf(&text, "%zu;%zu%s\r\n%s", i, i * 7, text_cell,
                         i % 1000 == 999 ? "\r\n" : "");
    sp_buffer_printf(&text, "%s", last_line);
    return sp_buffer_bytes(&text);
}

START_TEST(long_tables_keep_every_row_and_line_number) {
    const size_t rows = 120000;
    const char *tails[][2] = {{"", "120000;0,5"}, {";\"\n\n\n\n\n\n\n\n\"", "120000;0,5;x"}};
    sp_table table;
    for (size_t k = 0; k < SP_COUNT(tails); k++) {
        assert_ok(sp_read_table(cx,
                                &(sp_input){"t", long_table(rows, tails[k][0], tails[k][1]), false},
                                (sp_options){0}, &table));
        size_t right = 0;
        for (size_t i = 0; i < rows; i++)
            right += table.columns[0].values[i] == (double)i &&
                     table.columns[1].values[i] == 7 * (double)i;
        ck_assert(table.rows == rows + 1 && right == rows && table.columns[1].values[rows] == 0.5);
    }
    assert_refused(sp_read_table(cx, &(sp_input){"t", long_table(rows, "", "1;2;3\n4;5\n"), false},
                                 (sp_options){0}, &table),
                   "", "line 120122 ");
    sp_buffer text = {.pool = cx->pool};
    for (size_t i = 0; i < 30; i++)
        sp_buffer_printf(&text, "%zu,\"3,5\"\n", i);
    CHECK(REFUSED(sp_format(cx->pool, "a,b\n%s1,2,3\n", text.data), "line 32 has 3 cells"));
}
END_TEST

Suite *test_suite(void) {
    return SUITE(
        "tables", separators_quotes_and_line_ends, what_stands_above_and_below_the_rows,
        r_and_pandas, doubt_is_spoken, times_and_units, instruments_and_portals,
        printed_frames_and_lists, json_as_programs_write_it,
        every_layout_of_pandas_json_keeps_its_index_and_its_gaps, missing_values_are_placed,
        more_spellings_of_a_date, what_is_not_understood_is_never_passed_over_in_silence,
        curves_side_by_side_and_settings_round_the_rows, a_file_may_be_cut_short_once_it_is_open,
        nothing_before_the_text_is_read, choosing_columns, faults_are_refused_with_their_line,
        long_tables_keep_every_row_and_line_number);
}
