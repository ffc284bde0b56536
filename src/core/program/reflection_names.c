#include "program/reflection.h"

#include <strings.h>

const sm5_names sm5_block_names = SM5_NAMES("cbuffer", "tbuffer", "interfaces", "Resource bind info for");
const sm5_names sm5_signature_titles = SM5_NAMES("Input", "Output", "Patch Constant");
const sm5_names sm5_component_type_names = SM5_NAMES("unknown", "uint", "int", "float");
const sm5_names sm5_view_names =
    SM5_NAMES("NA", "buf", "1d", "1darray", "2d", "2darray", "2dMS", "2darrayMS", "3d", "cube", "cubearray");
const sm5_names sm5_base_names =
    SM5_NAMES("void", "bool", "int", "float", [19] = "uint", [39] = "double", [52] = "min8float", "min10float",
              "min16float", "min12int", "min16int", "min16uint");

/* By bit of the SFI0 chunk. */
const sm5_names sm5_feature_names =
    SM5_NAMES("Double-precision floating point", "Raw and Structured buffers", "UAVs at every shader stage",
              "64 UAV slots", "Minimum-precision data types", "Double-precision extensions for 11.1",
              "Shader extensions for 11.1", "Comparison filtering for feature level 9", "Tiled resources",
              "PS Output Stencil Ref", "PS Inner Coverage", "Typed UAV Load Additional Formats", "Raster Ordered UAVs",
              "SV_RenderTargetArrayIndex or SV_ViewportArrayIndex from any shader feeding rasterizer");

const sm5_bind_type *sm5_bind_type_at(uint32_t type)
{
    static const sm5_bind_type types[] = {
        {"cbuffer", "NA", "NA", SM5_FILE_CONSTANTS}, {"tbuffer", "NA", "NA", SM5_FILE_SRV},
        {"texture", NULL, NULL, SM5_FILE_SRV},       {"sampler", "NA", "NA", SM5_FILE_SAMPLER},
        {"UAV", NULL, NULL, SM5_FILE_UAV},           {"texture", "struct", "r/o", SM5_FILE_SRV},
        {"UAV", "struct", "r/w", SM5_FILE_UAV},      {"texture", "byte", "r/o", SM5_FILE_SRV},
        {"UAV", "byte", "r/w", SM5_FILE_UAV},        {"UAV", "struct", "append", SM5_FILE_UAV},
        {"UAV", "struct", "consume", SM5_FILE_UAV},  {"UAV", "struct", "r/w+cnt", SM5_FILE_UAV},
    };
    return type < SM5_COUNT(types) ? &types[type] : NULL;
}

const sm5_system_value *sm5_system_value_at(uint32_t index)
{
    static const sm5_system_value values[] = {
        {"TARGET", 64, "SV_Target", NULL},
        {"DEPTH", 65, "SV_Depth", "oDepth"},
        {"COVERAGE", 66, "SV_Coverage", "oMask"},
        {"DEPTHGE", 67, "SV_DepthGreaterEqual", "oDepthGE"},
        {"DEPTHLE", 68, "SV_DepthLessEqual", "oDepthLE"},
        {"STENCILREF", 69, "SV_StencilRef", "oStencilRef"},
        {"INNERCOV", 70, "SV_InnerCoverage", NULL},
        {"NONE", 0, NULL, NULL},
        {"POS", 1, NULL, NULL},
        {"CLIPDST", 2, NULL, NULL},
        {"CULLDST", 3, NULL, NULL},
        {"RTINDEX", 4, NULL, NULL},
        {"VPINDEX", 5, NULL, NULL},
        {"VERTID", 6, NULL, NULL},
        {"PRIMID", 7, NULL, "primID"},
        {"INSTID", 8, NULL, NULL},
        {"FFACE", 9, NULL, NULL},
        {"SAMPLE", 10, NULL, NULL},
        {"QUADEDGE", 11, NULL, NULL},
        {"QUADINT", 12, NULL, NULL},
        {"TRIEDGE", 13, NULL, NULL},
        {"TRIINT", 14, NULL, NULL},
        {"LINEDET", 15, NULL, NULL},
        {"LINEDEN", 16, NULL, NULL},
    };
    return index < SM5_COUNT(values) ? &values[index] : NULL;
}

const sm5_system_value *sm5_system_value_of(const sm5_signature_row *row)
{
    for (uint32_t i = 0; sm5_system_value_at(i); i++) {
        const sm5_system_value *value = sm5_system_value_at(i);
        if (value->code == row->system_value ||
            (!row->system_value && value->semantic && strcasecmp(value->semantic, row->about.semantic) == 0)) {
            return value;
        }
    }
    return NULL;
}
