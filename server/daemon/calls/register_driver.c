#include "protocol/driver/description.h"
#include "server/daemon/drivers/driver.h"

static bool check(sp_context *cx, sp_request *request) {
    sp_value description;
    return sp_read_registration(cx, request->message.body, &description);
}

const sp_call sp_register_driver_call = {.name = "register_driver",
                                         .parameters = "description",
                                         .count = {1, 1},
                                         .work = check,
                                         .then = sp_driver_adopt};
