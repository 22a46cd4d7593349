/* splineplot-driver-dxf */
#include "driver/cad/dxf.h"
#include "driver/runtime/runtime.h"

static bool draw(sp_context *cx, sp_job *job) {
    return sp_write_dxf(cx, job->plot, &job->output);
}

int main(int count, char **arguments) {
    (void)count;
    static const sp_device device = {
        .name = "dxf", .formats = {{"dxf", "image/vnd.dxf"}}, .one_frame = true, .draw = draw};
    return sp_device_main(&device, arguments);
}
