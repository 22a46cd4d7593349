/* splineplot-driver-stl */
#include "driver/cad/faceted.h"

int main(int count, char **arguments) {
    (void)count;
    static const sp_device device = {
        .name = "stl", .formats = {{"stl", "model/stl"}}, .one_frame = true, .draw = sp_write_stl};
    return sp_device_main(&device, arguments);
}
