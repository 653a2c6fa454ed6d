#include "board/linux/kernel_panel.hpp"
