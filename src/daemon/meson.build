daemon_dep = power_dep
