power_dep = board_dep
