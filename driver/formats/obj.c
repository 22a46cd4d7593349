/* splineplot-driver-obj */
#include "driver/cad/faceted.h"

int main(int count, char **arguments) {
    (void)count;
    static const sp_device device = {
        .name = "obj", .formats = {{"obj", "model/obj"}}, .one_frame = true, .draw = sp_write_obj};
    return sp_device_main(&device, arguments);
}
