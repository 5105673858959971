// The console of a Nascom 2, as two cards on the 80-BUS.
#pragma once

#include "chips/catalogue.hpp"

namespace wirewrap::chips {

/// The part that this adds is a Display.
void add_nascom_screen(Catalogue& catalogue);
/// The part that this adds is a Keyboard.
void add_nascom_keyboard(Catalogue& catalogue);

} // namespace wirewrap::chips
