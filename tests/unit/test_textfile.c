#include "unit.h"

#include "base/textfile.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void expect_text(const char *bytes, size_t length, const char *expected)
{
    Text text = {0};
    EXPECT_OK(textfile_decode(&text, bytes, length));
    ck_assert_str_eq(text_string(&text), expected);
    text_clear(&text);
}
#define EXPECT_TEXT(literal, expected) expect_text(literal, sizeof(literal) - 1, expected)

START_TEST(every_line_end_becomes_one_line_feed)
{
    EXPECT_TEXT("a\r\nb\rc\nd\r\r\ne\r\rf", "a\nb\nc\nd\ne\n\nf");
}

START_TEST(every_encoding_becomes_utf8)
{
    EXPECT_TEXT("\xEF\xBB\xBFθ (°)", "θ (°)");
    EXPECT_TEXT("t (\xB5s) \xB0 \x96", "t (µs) ° –");
    EXPECT_TEXT("\xFF\xFE\xB8\x03\r\0\n\0\x35\xD8\xFC\xDE", "θ\n𝛼");
    EXPECT_TEXT("\xFE\xFF\x03\xB8\0\n", "θ\n");
    EXPECT_TEXT("x\0=\0y\0", "x=y");
    EXPECT_TEXT("\0x\0=\0y", "x=y");
    EXPECT_TEXT("\xFF\xFE\0\0\xB8\x03\0\0", "θ");
}

START_TEST(control_z_and_trailing_zeros_are_dropped)
{
    EXPECT_TEXT("one\n\x1Atwo\n\x1A\0\0\0\0\0\0\0\0\0\0\0", "one\ntwo\n");
}

START_TEST(binary_data_are_refused_and_add_nothing)
{
    char bytes[1000];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (char)test_random(0, 255);
    Text text = {0};
    EXPECT_FAILURE(textfile_decode(&text, bytes, sizeof bytes), "binary");
    EXPECT_FAILURE(textfile_decode(&text, "PK\3\4xl/", 7), "spreadsheet");
    EXPECT_FAILURE(textfile_decode(&text, "\0\0\0\0", 4), "binary");
    ck_assert_uint_eq(text.length, 0);
    text_clear(&text);
}

START_TEST(a_pipe_is_read_to_its_end)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    ck_assert_int_eq(write(ends[1], "one\r\ntwo", 8), 8);
    close(ends[1]);
    ck_assert_int_eq(dup2(ends[0], STDIN_FILENO), STDIN_FILENO);
    Text text = {0};
    EXPECT_OK(textfile_read(&text, NULL, 100));
    ck_assert_str_eq(text_string(&text), "one\ntwo");
    text_clear(&text);
}

START_TEST(a_failure_names_the_file_and_the_cause)
{
    Text text = {0};
    EXPECT_FAILURE(textfile_read(&text, "no-such-file", 100), "no-such-file");
    EXPECT_FAILURE(textfile_read(&text, ".", 100), "directory");
    EXPECT_FAILURE(textfile_read(&text, "/dev/zero", 100), "limit");
    text_clear(&text);
}

static Status gather(void *context, const char *lines, size_t length)
{
    ck_assert(lines[length - 1] == '\n' && length < 3 << 20);
    text_add_bytes(context, lines, length);
    return OK;
}

START_TEST(a_scan_in_pieces_gives_the_same_text_as_one_read)
{
    static const char *const ends[] = {"\n", "\r", "\r\n"};
    char path[] = "/tmp/pend-test-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    for (int i = 0; i < 300000; i++) {
        char line[32];
        snprintf(line, sizeof line, "%d%s", i, ends[test_random(0, 2)]);
        for (const char *c = line; *c; c++)
            fwrite((char[]){*c, 0}, 2, 1, file);
    }
    fclose(file);
    Text whole = {0}, pieces = {0};
    EXPECT_OK(textfile_read(&whole, path, 1 << 24));
    EXPECT_OK(textfile_scan(path, gather, &pieces));
    unlink(path);
    ck_assert(whole.length > 1 << 20 && strcmp(text_string(&whole), text_string(&pieces)) == 0);
    text_clear(&whole);
    text_clear(&pieces);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_line_end_becomes_one_line_feed);
    tcase_add_test(tests, every_encoding_becomes_utf8);
    tcase_add_test(tests, control_z_and_trailing_zeros_are_dropped);
    tcase_add_test(tests, binary_data_are_refused_and_add_nothing);
    tcase_add_test(tests, a_pipe_is_read_to_its_end);
    tcase_add_test(tests, a_scan_in_pieces_gives_the_same_text_as_one_read);
    tcase_add_test(tests, a_failure_names_the_file_and_the_cause);
}
