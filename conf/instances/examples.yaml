# The made-up ships that come with qcyt: a bay plan and a spreadsheet.
files: ["examples:data/arrival.edi", "examples:data/feeder.csv"]
port: LBKYE
trucks: [3, 4, 5, 6]
