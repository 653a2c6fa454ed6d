fuzzers = []
foreach name : ['defects', 'import', 'requests', 'settings']
  fuzzers += executable(name, name + '.cpp', link_args: '-fsanitize=fuzzer',
    dependencies: [daemon_dep, import_dep, export_dep, inspection_dep, json], build_by_default: false)
endforeach
alias_target('fuzzers', fuzzers)
