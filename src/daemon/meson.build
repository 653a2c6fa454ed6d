daemon_lib = static_library('daemon',
  'client.cpp', 'daemon.cpp', 'device_watch.cpp', 'dimming.cpp', 'guard.cpp', 'instance.cpp',
  'launch.cpp', 'notifier.cpp', 'records.cpp', 'requests.cpp', 'screen.cpp', 'server.cpp',
  'session.cpp', 'status.cpp', 'unix_socket.cpp',
  dependencies: [power_dep, json])
daemon_dep = declare_dependency(link_with: daemon_lib, dependencies: power_dep)
