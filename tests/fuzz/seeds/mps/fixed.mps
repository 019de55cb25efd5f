NAME          B
ROWS
 N  FREE
 L  ROW 1                                                               00000030
 G  ROW 2
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    COL 1     FREE               1.0   ROW 1              2.0
    MARKER    'MARKER'                 'INTEND'
    COL 2     ROW 2             -1.0   $ remark
RHS
              ROW 1              4.0
RANGES
    RNG       ROW 2              2.5
BOUNDS
 UI BND       COL 1              3.0
 FR BND       COL 2
ENDATA
