/* A class instance, which is what an interface slot, fp#, holds (specification, 7.19.6), and its SPEC. */
#ifndef SM5_RESOURCE_INSTANCE_H
#define SM5_RESOURCE_INSTANCE_H

#include "program/program.h"

typedef struct sm5_instance {
    bool bound;
    uint32_t table;    /* its ft# */
    uint32_t words[4]; /* its this[]: the cb#, the vector in that, the first t# and the first s# */
} sm5_instance;

/* Reads a SPEC such as "redLight", "PointLight,cb=1,offset=4" or "ft2,t=3,s=1" for an interface of the program. */
sm5_status sm5_instance_parse(const sm5_program *program, const sm5_resource *interface, const char *text,
                              sm5_instance *out, sm5_error *err);

#endif
