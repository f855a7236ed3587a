"""Small files in the layouts of real studies, each with the subjects that it holds, worked out by hand."""

COUNTS = "line,day,dead,censored\nold,3,2,0\nold,5,0,1\nold,9,3,1\nnew,5,1,2\nnew,7,2,0\n"
RECURRENT = "id,start,stop,event\n1,0,3,0\n1,3,4,1\n1,4,8,1\n2,0,6,0\n3,0,1,1\n3,1,7,0\n"
BLANK_DEATHS = "Died;Began\n21.01.2020;01.01.2020\n.;15.01.2020\n;20.01.2020\n25.02.2020;15.02.2020\n"

# Twelve subjects, in no order of time. Each is seen at 0 and at 0.5.
FINAL = [(9, 1), (3, 0), (14, 1), (5, 1), (11, 0), (2, 1), (13, 0), (7, 1), (12, 1), (4, 0), (10, 1), (6, 0)]
FINAL_AS_LISTED = "9 3+ 14 5 11+ 2 13+ 7 12 4+ 10 6+"


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


VISITS = [(i + 1, visit, time, event) for i, (time, event) in enumerate(FINAL) for visit in (0, 0.5)]
SPELLS = [(i, t, e, visit, visit, t if visit else 0.5, e if visit else 0) for i, visit, t, e in VISITS]

# Read with no options.
AT_ONCE = {
    "counts": (COUNTS, "3 3 5+ 9 9 9 9+ 5 5+ 5+ 7 7", "count the subjects"),
    "counts with blanks": ("Days,Deaths,Lost\n2,2,\n4,,1\n6,1,\n", "2 2 4+ 6", "count the subjects"),
    "a table of results that adds up": (
        "time,n.risk,n.event,n.censor\n1,5,2,0\n4,3,1,1\n6,1,0,1\n",
        "1 1 4 4+ 6+",
        "count the subjects",
    ),
    "two times": (
        "case\tdemographic.vital_status\tdays_to_death\tdays_to_last_follow_up\n"
        "a\tDead\t50\t20\nb\tAlive\t'--\t70\nc\tDead\t9\t'--\n",
        "50 70+ 9",
        "it ends at 'days_to_last_follow_up'",
    ),
    "two times, and a cause before the status": (
        "cause,status,days_to_death,days_to_last_contact\n21,1,18,9\n39,1,24,24\n,0,,37\n",
        "18 24 37+",
        "it ends at 'days_to_last_contact'",
    ),
    "two dates and no status": (
        "date of diagnosis,date of death,last contact\n"
        "2020-01-01,2020-01-11,2020-01-05\n2020-01-01,,2020-01-31\n",
        "10 30+",
        "is censored",
    ),
    "prism": ("Weeks,Sham,Drug A\n4,1,\n6,0,\n5,,1\n9,,0\n", "4 6+ 5 9+", "as in Prism"),
    "prism with tabs and spaces": ("Days\tNo drug\tDrug A\n4\t1\tNA\n5\tNA\t0\n", "4 5+", "as in Prism"),
    "on its side": ("Months 3 5 8 9\nStatus 1 0 1 1\n", "3 5+ 8 9", "on its side"),
    "on its side, with a title and decimal commas": (
        "Ward 3\nPatient;A;B;C\nZeit;3,5;4,25;8\nStatus;dead;alive;dead\n",
        "3.5 4.25+ 8",
        "on its side",
    ),
    "on its side, under a key": (
        "0 = dead / 1 = alive\ntime\t3\t5\t8\nstatus\t0\t1\t0\n",
        "3 5+ 8",
        "the key",
    ),
    "counts on their side": (
        "Day,2,4,6\nDeaths,3,0,1\nLost,0,2,1\n",
        "2 2 2 4+ 4+ 6 6+",
        "count the subjects",
    ),
    "a label beside a count of 0": (
        "id,time,status,count\n1,4,1,1\n2,5,1,0\n3,6,0,1\n",
        "4 6+",
        "count of 0",
    ),
    "a number at risk beside each case": (
        "Case ID,Number at Risk,Status,Time (months)\nA-1,3,1,4\nA-7,2,2,6\nB-2,1,1,9\n",
        "4+ 6 9+",
        "R takes 1 as censored",
    ),
    "dates beside a period": (
        "start_date,end_date,status,period\n2020-01-01,2020-01-21,1,3\n2020-01-01,2020-01-31,0,4\n",
        "20 30+",
        "'end_date' minus 'start_date'",
    ),
    "dates beside a looser date": (
        "start_date,end_date,status,day\n2020-01-01,2020-01-21,0,2021-05-14\n",
        "20+",
        "'end_date' minus 'start_date'",
    ),
    "an endpoint left empty": (
        table("DFS_MONTHS,DFS_STATUS,OS_MONTHS,OS_STATUS", [("", "", *row) for row in FINAL]),
        FINAL_AS_LISTED,
        "from the column 'OS_MONTHS'",
    ),
    "days to birth and to diagnosis": (
        table(
            "days_to_birth,days_to_diagnosis,OS_MONTHS,OS_STATUS", [(-9000 - t, 0, t, e) for t, e in FINAL]
        ),
        FINAL_AS_LISTED,
        "from the column 'OS_MONTHS'",
    ),
    "repeats": ("id,time,status,drug\n1,4,1,a\n1,4,1,b\n2,6,0,a\n", "4 6+", "3 rows belong to 2 subjects"),
    "periods": ("id,period,event\n1,7,0\n1,8,1\n2,7,0\n2,8,0\n2,9,0\n3,7,1\n", "8 9+ 7", "one period"),
    "intervals, shuffled": ("id,start,stop,event\n1,3,8,1\n2,0,6,0\n1,0,3,0\n", "8 6+", "end to end"),
    "two eyes that agree": ("id,eye,time,status\n1,L,4,0\n1,R,4,0\n2,L,6,1\n2,R,6,1\n", "4+ 4+ 6 6", ""),
    "numbered in groups": ("arm,id,time,status\na,1,4,0\nb,1,4,0\na,2,6,1\nb,2,6,1\n", "4+ 4+ 6 6", ""),
    "numbered in cages": ("cage,id,time,status\na,1,4,0\na,2,6,1\nb,1,4,0\nb,2,6,1\n", "4+ 6 4+ 6", "merged"),
    "visits, or not": ("id,time,status\n1,2,0\n1,7,1\n2,3,0\n", "2+ 7 3+", "layout='merged'"),
    "a gap between intervals": ("id,start,stop,event\n1,0,3,0\n1,5,8,1\n2,0,6,1\n", "3+ 8 6", ""),
    "repeated events": (
        RECURRENT,
        "3+ 4 8 6+ 1 7+",
        "6 rows belong to 3 subjects, and some subjects have the event more",
    ),
    "a saved cohort": ("label,entry,time,event\na,0,3,0\na,3,8,1\n", "3+ 8", ""),
    "a status beside kilos lost": ("time,event,lost\n4,1,7\n6,0,3\n", "4 6+", "'event', the value 1"),
    "covariates with gaps": ("time,status,a,b\n4,1,1,\n6,0,,0\n", "4 6+", "'status', the value 1"),
    "comments above": (
        "#Who\tOverall Survival (Months)\tHow\n#1\t1\t1\nID\tOS_MONTHS\tOS_STATUS\n"
        "a\t4\t1:DECEASED\nb\t6\t0:LIVING\n",
        "4 6+",
        "comments on lines 1 and 2",
    ),
    "a header as a comment": ("# ward 3\n# time status\n4 1\n# moved 2\n6 0\n", "4 6+", "comment on line 4"),
    "labels that begin with #": ("#,time,status\n#1,4,1\n#b,6,0\n", "4 6+", ""),
    "a list under a comment": ("# weeks, 2 of them\n4 6+\n", "4 6+", "comment"),
    "units": ("Time,Event\n(days),(yes/no)\n4,yes\n6,no\n", "4 6+", "column types on line 2"),
    "types": ("Time\tEvent\ncontinuous\t0 1\nmeta\tmeta\n4\t1\n6\t0\n", "4 6+", "lines 2 to 3"),
    "spaces in names": ("Hours Run,Oil Type,Censoring Indicator\n4,a,Failed\n6, ,Censored\n", "4 6+", ""),
    "loose names": ("Survt,DEATH_EVENT\n4,1\n6,0\n", "4 6+", ""),
    "a loose name beside a sure one": ("period,time,status\n1,4,1\n2,6,0\n", "4 6+", ""),
    "a status by its stem": ("PFI,OS,OS.time\n0,1,4\n1,0,6\n", "4 6+", "'OS', the value 1"),
    "visits under an unknown identifier": (
        table("num,time,fuyrs,status", VISITS),
        FINAL_AS_LISTED,
        "column 'num'",
    ),
    "visits and spells": (
        table("id,Time,death,obstime,start,stop,event", SPELLS),
        FINAL_AS_LISTED,
        "12 subjects",
    ),
    "one time in two units": (
        table("surv_yy,surv_mm,status", [(t // 12, t, 1 - t % 2) for t in (40, 7, 26, 15, 50, 53)]),
        "40 7+ 26 15+ 50 53+",
        "from the column 'surv_mm'",
    ),
    "dates of entry and exit": (
        "dob,doe,dox,fail\n1950-03-14,2020-01-01,2020-01-21,1\n",
        "20",
        "minus 'doe'",
    ),
    "a header in a C comment": ("/* ward 3 */\n/* TIME EVENT */\n4 1\n6 0\n", "4 6+", "comment on line 1"),
    "columns called 0, 1, 2": (
        "0,1,2,lenfol,fstat\n7,8,9,4,1\n7,8,9,6,0\n",
        "4 6+",
        "from the column 'lenfol'",
    ),
    "two statuses that agree": ("time,status,cnsr\n4,2,0\n6,1,1\n", "4 6+", ""),
}

# Refused at first. Every answer is followed to its end, and these are all the cohorts that it may reach.
ASKED = {
    "only deaths, counted": ("day,dead\n2,1\n4,3\n6,0\n8,4\n9,2\n", ["2 4 4 4 8 8 8 8 9 9"]),
    "one bad entry": ("entry,exit,died\n1,5,1\n9,4,1\n2,6,0\n0,7,1\n", ["5 6+ 7"]),
    "one bad date": (
        "start date,end date,status\n2020-01-01,2020-01-03,1\n2020-02-01,2020-01-03,1\n"
        "2020-01-01,2020-01-05,0\n",
        ["2 4+"],
    ),
    "all survivors lack a time": ("time,status\n4,1\nNA,0\n6,1\nNA,0\n", []),
    "a portal's words for missing": ("time,status\n4,1\n[Not Available],0\n'--,0\n6,0\n", ["4 6+"]),
    "blank deaths": (BLANK_DEATHS, []),
    "dates, and no status": (
        "onstudy,progression,death\n3/14/2020,3/15/2020,3/24/2020\n4/25/2020,.,4/28/2020\n",
        ["10 3"],
    ),
    "day numbers": ("diag,death,status,age\n10000,10030,D,41\n10100,10900,A,29\n", ["30 800+"]),
    "no names": ("1 0 31\n2 1 54\n3 1 8\n4 0 40\n5 1 73\n", ["31+ 54 8 40+ 73", "31 54 8 40 73"]),
    "each status beside its time": (
        "rtime,recur,dtime,death\n3,1,9,0\n8,0,8,1\n5,1,6,1\n",
        ["3 8+ 5", "9+ 8 6"],
    ),
    "names before places": ("ptime,death,futime,pstat\n3,0,9,1\n8,1,8,0\n5,1,6,1\n", ["3 8+ 5", "9+ 8 6"]),
    "one name hints at the time": (
        "crp,wait_weeks,ldh,died\n31,4,200,1\n8,6,340,0\n12,9,150,1\n",
        ["4 6+ 9", "31 8+ 12", "200 340+ 150"],
    ),
    "dates of birth too": (
        "birth,seen,gone,died\n1950-03-14,2020-01-01,2020-01-21,1\n1961-05-20,2020-01-01,2020-01-31,0\n",
        ["20 30+"],
    ),
    "counts for each vial": (
        "id,day,dead,censored\na,2,3,0\na,4,0,1\nb,2,1,0\nb,4,2,0\n",
        ["2 2 2 4+ 2 4 4"],
    ),
    "on its side, with an unknown status": ("Weeks,3,5,8,9\nCured,1,0,1,1\n", ["3 5+ 8 9", "3 5 8 9"]),
    "numbers alive, and a last comma": ("day,old,\n0,3,\n2,2,\n5,1,\n7,1,\n", ["2 5 7+"]),
    "numbers alive": ("day,old,new\n0,3,4\n2,2,4\n5,0,1\n7,,1\n", ["2 5 5 5 5 5 7+"]),
    "a visit's time beside the final status": (
        table("randid,time,timedth,death", VISITS),
        [FINAL_AS_LISTED],
    ),
    "an interval for each subject": ("left,right,cens\n3,8,1\n5,NA,0\n4,9,1\n", []),
    "a unit beside the stem": (
        "PFS (months),OS (months),OS status,PFS status\n3,9,0,1\n8,8,1,0\n",
        ["3 8+", "9+ 8"],
    ),
    "names that begin alike": (
        "Responded,Response_time,Progressed,Progress_time\n1,2,1,5\n0,NA,0,9\n1,3,0,7\n0,NA,1,4\n",
        ["5 9+ 7+ 4", "5 9 7 4"],
    ),
    "two endpoints": (
        "OS_MONTHS,OS_STATUS,DFS_MONTHS,DFS_STATUS\n9,1:DECEASED,3,1:Recurred/Progressed\n"
        "8,0:LIVING,5,1:Recurred/Progressed\n7,0:LIVING,7,0:DiseaseFree\n",
        ["9 8+ 7+", "3 5 7+"],
    ),
}


def subjects(cohort):
    rows = zip(cohort.time, cohort.event, cohort.count, strict=True)
    return " ".join(
        f"{time:g}{'' if event else '+'}" for time, event, count in rows for _ in range(int(count))
    )
