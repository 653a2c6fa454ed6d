cli_sources += files(
  'inspect.cpp', 'marks_file.cpp', 'print.cpp', 'questions.cpp', 'walkthrough.cpp')
