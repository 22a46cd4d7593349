/* splineplot-driver-iges */
#include "driver/cad/iges.h"
#include "driver/runtime/runtime.h"

static bool draw(sp_context *cx, sp_job *job) {
    return sp_write_iges(cx, job->plot, &job->output);
}

int main(int count, char **arguments) {
    (void)count;
    static const sp_device device = {.name = "iges",
                                     .formats = {{"iges", "model/iges"}, {"igs", "model/iges"}},
                                     .one_frame = true,
                                     .draw = draw};
    return sp_device_main(&device, arguments);
}
