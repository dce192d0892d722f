/* Variables as data: paths, values, CSV and RETAIN files. */
