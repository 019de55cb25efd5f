* The textbook diet problem: the cheapest whole servings of six foods that give
* a day's energy, protein and calcium. The optimum is 97.
NAME          DIET
ROWS
 N  PRICE
 G  ENERGY
 G  PROTEIN
 G  CALCIUM
COLUMNS
    WHOLE     'MARKER'                 'INTORG'
    OATMEAL   PRICE                3   ENERGY             110
    OATMEAL   PROTEIN              4   CALCIUM              2
    CHICKEN   PRICE               24   ENERGY             205
    CHICKEN   PROTEIN             32   CALCIUM             12
    EGGS      PRICE               13   ENERGY             160
    EGGS      PROTEIN             13   CALCIUM             54
    MILK      PRICE                9   ENERGY             160
    MILK      PROTEIN              8   CALCIUM            285
    PIE       PRICE               20   ENERGY             420
    PIE       PROTEIN              4   CALCIUM             22
    BACON     PRICE               19   ENERGY             260
    BACON     PROTEIN             14   CALCIUM             80
    WHOLE     'MARKER'                 'INTEND'
RHS
    DAILY     ENERGY            2000   PROTEIN             55
    DAILY     CALCIUM            800
BOUNDS
 UP SERVINGS  OATMEAL              4
 UP SERVINGS  CHICKEN              3
 UP SERVINGS  EGGS                 2
 UP SERVINGS  MILK                 8
 UP SERVINGS  PIE                  2
 UP SERVINGS  BACON                2
ENDATA
