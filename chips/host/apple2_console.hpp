// The console of an Apple II: the text page in its RAM, and its keyboard.
#pragma once

#include "chips/catalogue.hpp"

namespace wirewrap::chips {

/// The part that this adds is a Display.
void add_apple2_ram(Catalogue& catalogue);
/// The part that this adds is a Keyboard.
void add_apple2_keyboard(Catalogue& catalogue);

} // namespace wirewrap::chips
