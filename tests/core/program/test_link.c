/* The slots that a session adds to the ranges of Shader Model 5.1. */
#include "support/harness.h"

#include "program/link.h"

static const char ranges[] = "// Resource Bindings:\n"
                             "// ----\n"
                             "// maps texture byte r/o T0 t2 unbounded\n"
                             "// more texture byte r/o T1 t2,space1 4\n"
                             "//\n"
                             "cs_5_1\n"
                             "dcl_resource_raw T0[2:*], space=0\n"
                             "dcl_resource_raw T1[2:5], space=1\n"
                             "dcl_temps 1\n"
                             "dcl_thread_group 1, 1, 1\n"
                             "ld_raw r0.x, l(0), T0[r0.x + 2].xxxx\n"
                             "ld_raw r0.x, l(0), T1[r0.x + 2].xxxx\n";

static sm5_program *link_ranges(void)
{
    sm5_program *program = NULL;
    sm5_program *linked = NULL;
    OK(sm5_program_load(ranges, strlen(ranges), "f", &program, &error));
    OK(sm5_link_program(program, &linked, &error));
    sm5_program_free(program);
    return linked;
}

static uint32_t link_slot(sm5_program *program, const char *slot)
{
    uint32_t resource = SM5_NONE;
    OK(sm5_link_slot(program, slot, &resource, &error));
    return resource;
}

static uint32_t picked(const sm5_program *program, uint32_t instruction, uint32_t index)
{
    return sm5_picked_resource(program, sm5_resource_operand(program->instructions.items[instruction]), index);
}

TEST(an_index_picks_only_slots_of_its_own_range)
{
    sm5_program *program = link_ranges();
    const uint32_t map = link_slot(program, "maps[1]");
    assert_string_equal(sm5_program_resource(program, map)->slot, "t3");
    assert_int_equal(link_slot(program, "t3"), map);
    assert_int_equal(picked(program, 0, 3), map);
    assert_int_equal(picked(program, 1, 3), SM5_NONE);
    assert_int_equal(picked(program, 1, 2), link_slot(program, "more"));

    const uint32_t other = link_slot(program, "t3:space1");
    assert_string_equal(sm5_program_resource(program, other)->name, "more[1]");
    assert_int_equal(picked(program, 1, 3), other);
    sm5_unlink_last_slot(program);
    assert_int_equal(picked(program, 1, 3), SM5_NONE);
    assert_int_equal(picked(program, 0, 3), map);
    sm5_program_free(program);
}

TEST(a_range_has_an_end_or_else_a_limit)
{
    sm5_program *program = link_ranges();
    uint32_t resource = 0;
    REFUSED(sm5_link_slot(program, "more[4]", &resource, &error), SM5_ERR_ARGUMENT, "is not a slot");
    REFUSED(sm5_link_slot(program, "more[1", &resource, &error), SM5_ERR_ARGUMENT, "is not a slot");
    for (uint32_t i = 0; i < SM5_MAX_ADDED_SLOTS; i++) {
        char slot[16];
        assert_true(snprintf(slot, sizeof slot, "t%u", 3 + i) > 0);
        link_slot(program, slot);
    }
    REFUSED(sm5_link_slot(program, "more[1]", &resource, &error), SM5_ERR_LIMIT, "at most 4096 slots");
    sm5_program_free(program);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_index_picks_only_slots_of_its_own_range),
        cmocka_unit_test(a_range_has_an_end_or_else_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
