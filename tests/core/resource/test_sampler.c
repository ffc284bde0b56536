#include "resource/sampler.h"
#include "support/harness.h"

TEST(keys_apply_in_any_order)
{
    sm5_sampler s;
    OK(sm5_sampler_parse("linear,address_v=mirror-once,address=wrap,mip=point,border=1,0,0.5,1,compare=less-equal,"
                         "bias=-1.5,max-lod=3",
                         &s, &error));
    assert_true(s.bound && s.min == SM5_FILTER_LINEAR && s.mip == SM5_FILTER_POINT && s.anisotropy == 0);
    assert_true(s.address[0] == SM5_ADDRESS_WRAP && s.address[1] == SM5_ADDRESS_MIRROR_ONCE);
    assert_true(s.compares && s.comparison == SM5_COMPARE_LESS_EQUAL);
    assert_true(s.border[2] == 0.5F && s.bias == -1.5F && s.max_lod == 3 && s.min_lod < 0);
}

TEST(a_state_that_direct3d_lacks_is_refused)
{
    static const char *const cases[][2] = {
        {"grass.png", "found 'grass.png'"},
        {"cubic", "one of point, linear, anisotropic"},
        {"point,anisotropy=4", "cannot be a point filter"},
        {"linear,bias=16", "-16 to 15.99"},
        {"linear,border=1,0", "four numbers"},
        {"linear,compare=less,reduction=minimum", "not both"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        sm5_sampler s;
        REFUSED(sm5_sampler_parse(cases[i][0], &s, &error), SM5_ERR_ARGUMENT, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_apply_in_any_order),
        cmocka_unit_test(a_state_that_direct3d_lacks_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
