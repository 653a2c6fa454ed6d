gtest = dependency('gtest', main: true, required: get_option('tests'), include_type: 'system')
gmock = dependency('gmock', required: get_option('tests'), include_type: 'system')
if not gtest.found() or not gmock.found()
  subdir_done()
endif
test_dep = declare_dependency(dependencies: [gtest, gmock], include_directories: '.')

# One program for each folder of src/.
subdir('unit/base')
subdir('unit/panel')
subdir('unit/devicetree')
subdir('unit/render')
subdir('unit/formats')
subdir('unit/inspection')
subdir('unit/board')
subdir('unit/power')
subdir('unit/daemon')
