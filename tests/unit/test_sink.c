#include "unit.h"

#include "base/budget.h"
#include "base/textfile.h"
#include "output/sink.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char folder[] = "/tmp/pend-sink-XXXXXX";

static Status write_file(const char *path, const char *content, Status outcome)
{
    Sink *sink = NULL;
    TRY(sink_open_file(&sink, path));
    Status status = sink_write(sink, content, strlen(content));
    return sink_close(sink, status ? status : outcome);
}

static void enter_folder(void)
{
    memset(folder + strlen(folder) - 6, 'X', 6);
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
    EXPECT_OK(write_file("old", "before", OK));
}

static void leave_folder(void)
{
    unlink("old");
    unlink("link");
    ck_assert_msg(rmdir(folder) == 0, "a draft was left in %s", folder);
}

static void expect_content(const char *content)
{
    Text text = {0};
    EXPECT_OK(textfile_read(&text, "old", 100));
    ck_assert_str_eq(text_string(&text), content);
    text_clear(&text);
}

START_TEST(a_failed_or_interrupted_write_keeps_the_old_file)
{
    EXPECT_FAILURE(write_file("old", "after", fail("half way")), "half way");
    budget_interrupt();
    EXPECT_FAILURE(write_file("old", "after", OK), "interrupted");
    budget_reset();
    expect_content("before");
}
END_TEST

START_TEST(replacing_a_file_keeps_its_mode_and_the_link_to_it)
{
    struct stat file;
    ck_assert(chmod("old", 0640) == 0 && symlink("old", "link") == 0);
    EXPECT_OK(write_file("link", "after", OK));
    expect_content("after");
    ck_assert(stat("old", &file) == 0 && (file.st_mode & 0777) == 0640);
}
END_TEST

START_TEST(a_target_that_cannot_be_written_is_named_with_the_cause)
{
    EXPECT_FAILURE(write_file("absent/new", "text", OK), "absent/new: No such file");
    EXPECT_FAILURE(write_file(".", "text", OK), "Is a directory");
    EXPECT_FAILURE(write_file("/dev/full", "text", OK), "No space left");
}
END_TEST

START_TEST(abandoning_removes_the_draft)
{
    Sink *sink = NULL;
    EXPECT_OK(sink_open_file(&sink, "old"));
    sink_abandon_all();
    EXPECT_FAILURE(sink_close(sink, OK), "cannot write old");
    expect_content("before");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, enter_folder, leave_folder);
    tcase_add_test(tests, a_failed_or_interrupted_write_keeps_the_old_file);
    tcase_add_test(tests, replacing_a_file_keeps_its_mode_and_the_link_to_it);
    tcase_add_test(tests, a_target_that_cannot_be_written_is_named_with_the_cause);
    tcase_add_test(tests, abandoning_removes_the_draft);
}
