#include "support/harness.h"

#include "base/file.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static bool has_unnamed_files(const char *folder)
{
    const int file = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
    return file >= 0 && close(file) == 0 && access("/proc/self/fd", F_OK) == 0;
}

/* A child writes 8 bytes where the system allows 4. Returns its status, as from wait(). */
static int write_too_much(const char *path, void (*on_excess)(int))
{
    const pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGXFSZ, on_excess);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, 4});
        _exit((int)sm5_write_file(path, "12345678", 8, NULL));
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

TEST(a_write_that_fails_or_is_killed_leaves_only_the_old_file)
{
    char folder[] = "/tmp/sm5-file-XXXXXX";
    assert_non_null(mkdtemp(folder));
    char *path = sm5_join_path(folder, "out.txt");
    OK(sm5_write_file(path, "old", 3, &error));
    assert_int_equal(WEXITSTATUS(write_too_much(path, SIG_IGN)), SM5_ERR_IO);
    if (has_unnamed_files(folder)) {
        assert_int_equal(WTERMSIG(write_too_much(path, SIG_DFL)), SIGXFSZ);
    }
    char *text = NULL;
    OK(sm5_read_text_file(path, &text, &error));
    assert_string_equal(text, "old");
    assert_int_equal(unlink(path), 0);
    assert_int_equal(rmdir(folder), 0);
    free(text);
    free(path);
}

TEST(a_leftover_with_the_temporary_name_is_passed_over)
{
    char folder[] = "/tmp/sm5-file-XXXXXX";
    char name[48];
    assert_non_null(mkdtemp(folder));
    assert_true(snprintf(name, sizeof name, ".sm5dbg-%ld-0.tmp", (long)getpid()) > 0);
    char *paths[] = {sm5_join_path(folder, name), sm5_join_path(folder, "out.txt")};
    assert_int_equal(close(creat(paths[0], 0600)), 0);
    OK(sm5_write_file(paths[1], "new", 3, &error));
    for (size_t i = 0; i < COUNT(paths); i++) {
        char *text = NULL;
        OK(sm5_read_text_file(paths[i], &text, &error));
        assert_string_equal(text, i ? "new" : "");
        assert_int_equal(unlink(paths[i]), 0);
        free(text);
        free(paths[i]);
    }
    assert_int_equal(rmdir(folder), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_write_that_fails_or_is_killed_leaves_only_the_old_file),
        cmocka_unit_test(a_leftover_with_the_temporary_name_is_passed_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
