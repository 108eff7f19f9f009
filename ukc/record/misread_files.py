"""The errata for files that were misread. A record holds only what was read, so each lists the layouts to look for."""

from ukc.record.listed_erratum import ListedErratum

MISREAD_FILES = [
    ListedErratum(
        id="tide-text-passed-over",
        sentence=(
            "ukc 0.1.0 skipped text in a tide or current file that it did not understand, even where that text gave "
            "the time zone, datum, unit or station. Read any such file again with 'ukc tide', and upload it again if "
            "it was accepted at the desk."
        ),
        layouts=(
            "A zone in a title, a heading or a row of units, such as 'All times are BST', 'UT(GMT)/BST' or 'CET/CEST'.",
            "A datum or unit in a row of units, in a column of its own, or inside an identifier such as "
            "'Water_Level_ODMalin'.",
            "A zone, datum or unit in a workbook's comments, page headers, number formats, sheet names or notes.",
            "Words that change what the values mean, such as 'below chart datum', a scale factor or 'ebb is positive'.",
            "AM and PM in a column of their own. Afternoon tides were put in the morning.",
            "Several stations in one table. Their rows were mixed.",
            "High waters alone, when the option 'kind' was given. The low waters between them were left out.",
            "The UKHO's events, read in any zone but UTC.",
            "Kartverket's replies for a station, read with 'datum: chart' where 'reflevelcode' named another datum.",
            "'Local standard time', at a place whose standard time was not the same as in 2020.",
        ),
    ),
    ListedErratum(
        id="false-readings-taken-for-water",
        sentence="ukc 0.1.0 took some readings for water that were not. They are now gaps.",
        layouts=(
            "Fill values that could be heights, such as a run of 999 cm.",
            "Readings that the agency had flagged: NOAA's F, R and L, the Canadian qcFlagCode 3, BSH's quality flags, "
            "and marks in a quality column.",
            "A gauge that was stuck at one value, or that dried at low water.",
        ),
    ),
    ListedErratum(
        id="currents-joined-by-straight-lines",
        sentence=(
            "ukc 0.1.0 joined slack waters and greatest rates by straight lines. That understated the stream between "
            "them by up to a fifth of its greatest rate."
        ),
        layouts=("Current files that give only slack waters and greatest rates.",),
    ),
    ListedErratum(
        id="traffic-misread",
        sentence="ukc 0.1.0 could take the wrong time or draught from a table of traffic.",
        layouts=(
            "An inbound ship in a table with an ETD. She was timed by the ETD, even where an ETA or Arrival was given.",
            "A zone, a unit or 'fresh water' stated in a title.",
            "A column for AM and PM, the zone, the unit or the midships draught.",
            "A time of day saved as a fraction, where 0.25 was read as 00:25.",
            "A span of time such as 0800-0900, which was read as a time with its offset from UTC.",
            "A figure merged over several rows of a workbook, which only the first ship was given.",
            "A second table in the same file, under other headings.",
            "A table near the limit of 5,000 rows that also had comment lines. Its last rows were dropped.",
        ),
    ),
    ListedErratum(
        id="formula-read-as-empty",
        sentence=(
            "ukc 0.1.0 read a workbook's formula as an empty cell where no value was stored for it, so a surge or a "
            "draught could vanish."
        ),
        layouts=(
            "Workbooks that a program wrote, and that no spreadsheet had calculated since. Their formulas were read as "
            "empty or as 0, and an older sheet could be chosen in place of one that had only such formulas.",
        ),
    ),
    ListedErratum(
        id="turn-radius-lost",
        sentence=(
            "ukc 0.1.0 imported some legs of a route with no bend radius although a turn at one end had one. No heel "
            "in a turn was then allowed for on that leg."
        ),
        layouts=("RTZ routes in which a turn with a radius was next to a turn with none.",),
    ),
]
