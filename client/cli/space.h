/* A group of a command's words as surfaces and space curves. */
#ifndef SP_CLIENT_CLI_SPACE_H
#define SP_CLIENT_CLI_SPACE_H

#include "client/cli/plotting.h"

/* Reads a group as `plot3d` does. */
sp_group_reader sp_read_space_group;

/* Whether a group of `plot` asks for heights seen from above: a matrix, contours or a heat map. */
bool sp_is_map_group(const sp_group *group);

/* Reads such a group. Without a style it is a heat map. */
sp_group_reader sp_read_map_group;

#endif
