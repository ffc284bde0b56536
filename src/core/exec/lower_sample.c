/* Samples and gathers. */
#include "exec/lower.h"
#include "exec/sample.h"

/* Fills `rows` from the first `count` components of a source that may be NULL. */
static void lower_vector(sm5_lowering *l, const sm5_operand *source, uint32_t count, sm5_ref rows[3])
{
    for (uint32_t c = 0; c < 3; c++) {
        rows[c] = source && c < count ? sm5_source_row(l, source, c) : SM5_NO_REF;
    }
}

static void lower_position(sm5_lowering *l, sm5_shape shape, sm5_sample_site *site)
{
    const sm5_operand *coordinates = sm5_operand_with(l->statement, "c");
    const sm5_operand *offsets = sm5_operand_with(l->statement, "o");
    lower_vector(l, coordinates, shape.axes, site->coordinates);
    site->layer = shape.layered ? sm5_source_row(l, coordinates, shape.axes) : SM5_NO_REF;
    lower_vector(l, offsets, shape.cube ? 0 : 2, site->offsets);
    for (uint32_t axis = 0; !offsets && !shape.cube && axis < shape.axes; axis++) {
        const int32_t offset = (int32_t)l->statement->offsets[axis];
        site->offsets[axis] = offset ? sm5_constant_row(l, (uint32_t)offset) : SM5_NO_REF;
    }
}

/* With one mip and one filter, every LOD gives the same result, even an undefined one. */
static bool lod_matters(const sm5_sample_site *site)
{
    const sm5_sampler *sampler = &site->sampler->sampler;
    return site->texture->view.mips > 1 || sampler->min != sampler->mag || sampler->anisotropy > 1;
}

/* A pixel shader's own forms: the gradients come from the quad, and a bias or a reference may precede a lowest LOD. */
static void lower_implicit_detail(sm5_lowering *l, sm5_shape shape, sm5_sample_site *site)
{
    const sm5_statement *statement = l->statement;
    const sm5_opcode code = statement->info->code;
    const sm5_operand *coordinates = sm5_operand_with(statement, "c");
    const sm5_operand *scalar = sm5_operand_with(statement, "j");
    const sm5_operand *last = &statement->operands[statement->operand_count - 1];
    const uint32_t axes = lod_matters(site) || site->measures ? shape.axes : 0;
    for (uint32_t n = 0; n < 6; n++) {
        site->gradients[n / 3][n % 3] =
            n % 3 < axes ? sm5_derivative_row(l, coordinates, n % 3, n / 3, false) : SM5_NO_REF;
    }
    const bool biased = code == SM5_OP_SAMPLE_B || code == SM5_OP_SAMPLE_B_CL_S;
    const bool compares = code == SM5_OP_SAMPLE_C || code == SM5_OP_SAMPLE_C_CL_S;
    const bool clamped = sm5_operand_with(statement, "S") && last->file != SM5_FILE_NULL;
    site->bias = biased ? sm5_source_row(l, scalar, 0) : SM5_NO_REF;
    site->lod = axes ? site->bias : SM5_NO_REF;
    site->reference = compares ? sm5_source_row(l, scalar, 0) : SM5_NO_REF;
    site->lowest_lod = clamped ? sm5_source_row(l, last, 0) : SM5_NO_REF;
}

/* The operands after the sampler: gradients, an LOD or a reference, and then perhaps a lowest LOD. */
static void lower_detail(sm5_lowering *l, sm5_shape shape, sm5_sample_site *site)
{
    const sm5_opcode code = l->statement->info->code;
    const sm5_operand *gradients = sm5_operand_with(l->statement, "g");
    const sm5_operand *scalar = sm5_operand_with(l->statement, "j");
    const uint32_t axes = lod_matters(site) ? shape.axes : 0;
    lower_vector(l, gradients, axes, site->gradients[0]);
    lower_vector(l, gradients ? gradients + 1 : NULL, axes, site->gradients[1]);
    site->lod = site->bias = site->lowest_lod = site->reference = SM5_NO_REF;
    if (!scalar || scalar->file == SM5_FILE_NULL) {
        return;
    }
    if (gradients) {
        site->lowest_lod = sm5_source_row(l, scalar, 0);
    } else if (code != SM5_OP_SAMPLE_L && code != SM5_OP_SAMPLE_L_S) {
        site->reference = sm5_source_row(l, scalar, 0);
    } else if (lod_matters(site)) {
        site->lod = sm5_source_row(l, scalar, 0);
    }
}

static void choose_channels(const sm5_statement *statement, sm5_sample_site *site)
{
    const bool compares = site->reference != SM5_NO_REF;
    const uint32_t gathered = compares ? 0 : sm5_operand_with(statement, "s")->swizzle[0];
    SM5_EACH_BIT (c, statement->operands[0].mask) {
        site->swizzle[c] = compares && !site->gathers ? 0 : sm5_resource_operand(statement)->swizzle[c];
        site->channels |= 1U << (site->gathers ? gathered : site->swizzle[c]);
        site->corners |= site->gathers ? 1U << site->swizzle[c] : 0;
    }
}

void sm5_lower_sample(sm5_lowering *l)
{
    const sm5_statement *statement = l->statement;
    const uint32_t sampler = sm5_operand_with(statement, "s")->resource;
    const sm5_slot *texture = sm5_lower_slot(l);
    const sm5_shape shape = sm5_shape_of(texture->view.dimension);
    sm5_sample_site site = {.instruction = l->instruction,
                            .texture = texture,
                            .sampler = &l->machine->slots[sampler],
                            .gathers = strncmp(statement->info->mnemonic, "gather", 6) == 0,
                            .measures = statement->info->code == SM5_OP_LOD,
                            .cube = shape.cube,
                            .axes = shape.cube ? 2 : shape.axes};
    lower_position(l, shape, &site);
    (statement->info->stages == SM5_IN_ANY ? lower_detail : lower_implicit_detail)(l, shape, &site);
    choose_channels(statement, &site);
    sm5_prepare_sample_site(&site);
    const sm5_target target = sm5_open_target(l, &statement->operands[0]);
    const sm5_target status = sm5_open_target(l, sm5_operand_with(statement, "S"));
    memcpy(site.results, target.rows, sizeof site.results);
    if (site.channels) {
        sm5_handler *filters = site.gathers ? l->handlers->gather : l->handlers->sample;
        sm5_add_op(l, site.measures ? l->handlers->lod : filters, SM5_NO_REF, NULL, 0,
                   sm5_keep_detail(l, &site, sizeof site));
    }
    sm5_close_target(l, &target);
    sm5_lower_status(l, &status);
}
