"""The words that the reader knows: column names, status words, units and months. See also core/no_event.py.

Words are separated by spaces. They are compared without case, accents, spaces or punctuation, so
"followuptime" is also "Follow-up time". Column names are regular expressions that match the whole name.
"""

from kmlearn.core.no_event import MISSING_NAMES

UNITS = {
    "years": "years yrs jahre jahren annees ans anos anni jaren lata 年 年數 年数",
    "months": "months mos mths mons monate monaten mois meses mesi maanden miesiace 月 月數 月数 個月 个月",
    "weeks": "weeks week wks wochen semaines semanas settimane weken tygodnie 週 周 週數 周数 星期",
    "days": "days tage tagen jours dias giorni dagen dni 天 日 天數 天数 日數 日数",
    "hours": "hours hrs stunden heures horas uren 小時 小时",
    "minutes": "minutes mins minuten minutos minuti 分鐘 分钟",
    "seconds": "seconds secs sekunden secondes segundos 秒",
    "cycles": "cycles zyklen ciclos cicli",
    "miles": "miles",
    "km": "km kilometres kilometers",
}
# These are units beside a time, but alone they name something else, such as the year of diagnosis.
SHORT_UNITS = {
    "years": "year yr y jahr",
    "months": "month mo mon mth monat",
    "weeks": "wk w woche",
    "days": "day d tag",
    "hours": "hour hr h ore",
    "minutes": "minute min",
    "seconds": "second sec s",
}

_ENDPOINT = (
    "(os|pfs|dfs|rfs|efs|dss|ttp|overall(survival)?|(progression|disease|relapse|event)free(survival)?)"
)
_HAPPENING = "(event|death|failure|fail|relapse|recur(rence)?|progression|remission)"
_HAPPENED = f"({_HAPPENING}|dead|died|deceased|failed|relapsed|churn(ed)?)"
_DATE = "(date|dt|datum|fecha|data)(of|de|del|di|da|du|der|des)?"
_BEGINNING = (
    "(start|begin|entry|(study)?enroll?ment|enrolled|diagnosis|diag|dx|randomi[sz]ation|rand|surgery|"
    "admission|install(ation)?|inclusion|origin|beginn|diagnose|eintritts?|debut|entree|diagnostic|inicio|"
    "ingreso|entrada|diagnostico|inizio|diagnosi)"
)
_ENDING = (
    f"(end|stop|exit|last(contact|followup|fu|seen|visit|news)|followup|fu|censor(ing)?|{_HAPPENING}|"
    "ende|austritts?|sterbe|todes|fin|sortie|deces|dernieresnouvelles|salida|muerte|fine|fim|eind)"
)
_NUMBER_OF = "(n|no|num|number)?(of)?"
_FULL_UNIT = "(years|months|weeks|days|hours|minutes|cycles|miles)"

# A name that matches more than one kind takes the first.
COLUMN_NAMES = {
    # The end of follow-up, on the same clock as an entry column.
    "clock": """time[0-9]? t[12]? t?stop (stop|exit|end)(time)? time(out|exit) zeit temps tiempo tempo tijd
        czas tid время 時間 时间 시간 ende fin""",
    "exit_age": f"(exit|end|{_HAPPENING})age age(at)?(exit|end|out|last(contact|followup)|{_HAPPENING})",
    "duration": f"""(survival|surv|srv|followup|fup?|obs|observation|observed|censoring)time
        (life|running|operating|study|s|p|r|d|{_HAPPENING}|{_ENDPOINT})time times duration dur survival
        followup lenfol aval life tte ttf tenure stateendtime time(to|until|till).+ timeonstudy
        time{_ENDPOINT} overallsurvival lengthoffollowup (lebens)?dauer zeitbis.+
        (ue?berlebens|(nach)?beobachtungs|lauf|ausfall)(zeit|dauer) duree((de)?(survie|suivi|vie))?
        tempsde(survie|suivi) survie delai duracion tiempo(de)?(supervivencia|seguimiento) tiempohasta.+
        supervivencia durata sopravvivenza tempo(di|de)?(sopravvivenza|sobrevida|sobrevivencia|seguimento)
        duracao sobrevida overlevingstijd duur czasprzezycia 壽命 寿命
        (存活|生存|追蹤|追踪|隨訪|随访|觀察|观察|失效|總生存|总生存)(時間|时间|期|期間)""",
    "entry": """entry(time)? t?start starttime time(in|entry) t0 enter (left)?trunc(ation)?(time)? eintritt
        eintrittszeit beginn entree debut entrada inicio ingresso
        (進入|进入|入組|入组|開始|开始)(時間|时间)""",
    "entry_age": "(entry|start)age age(at)?(entry|start|in|enroll?ment)",
    "start_date": f"""{_BEGINNING}{_DATE} {_DATE}{_BEGINNING} enrolled diagnosed
        (開始|开始|起始|入組|入组|收案|診斷|诊断|確診|确诊|手術|手术)(日期|日)""",
    "end_date": f"""{_ENDING}{_DATE} {_DATE}{_ENDING} adt last(contact|followup|seen) enddatum
        (結束|结束|終止|终止|截止|死亡|最後追蹤|末次随访|最后随访)(日期|日) (結束|结束)(時間|时间)""",
    # 1 is the event, and 1/2 is read as R reads it.
    "status": f"""(status|event)[0-9]? stat fustat fstat pstat (event|death|followup|fu|patient)status
        {_ENDPOINT}(status|event) (status|event){_ENDPOINT} state statefors zustand statut etat estado estatus
        stato stan статус 狀態 状态 状態 상태""",
    # 1 or yes is the event.
    "event_flag": f"""(is|has)?{_HAPPENED}(flag|indicator|ind|observed|occurred|yn)? e delta observed outcome
        arrest eventtype cause seercausespecificdeathclassification ereignis tod verstorben gestorben ausfall
        rezidiv evenement deces decede evento muerte fallecido morte morto decesso obito desfecho esito
        gebeurtenis overleden zdarzenie zgon событие 事件 死亡 是否死亡 結局 结局 結果 结果 復發 复发 失效""",
    # 0 or no is the event.
    "censored_flag": """cnsr (is|right)?censored(flag|yn)? (is)?alive survived suspended zensiert censurado
        censurato gecensureerd 是否(設限|删失|刪失|截尾|存活)""",
    # Coded either way in practice. Cancer registries write 0 for dead under "vital status".
    "either_way": f"""({_ENDPOINT})?(censor|cens|censoring|censorship)(flag|indicator|status|code|var)?
        vitalstatus(recode)? vitalstat (survival|surv)status statutvital estadovital zensur zensierung censure
        censura 設限 设限 删失 刪失 截尾 (生存|存活)(狀態|状态)""",
    "count": """counts? freq frequency qty quantity numberinstate anzahl haufigkeit haeufigkeit effectifs?
        frequence frecuencia frequenza frequencia aantal 人數 人数 頻數 频数 頻率 频率 次數 數量 数量""",
    "perhaps_count": "n number weights",
    "group": """(treatment|study|trial)?(group|arm) grp treatment treat trt trt(01)?[pa] rx strata stratum
        (behandlungs)?gruppe behandlung therapie groupe bras traitement grupo tratamiento tratamento gruppo
        trattamento groep behandeling grupa группа 組別 组别 分組 分组 組 组 群組 治療 治疗 治療組 治疗组""",
    "label": """label name id u?subjid
        (patient|subject|case|participant|record|person|pat|pt)(id|no|nr|number)? unit(id|no|number) serial(number|no)?
        rownames paciente paziente sujet 編號 编号 序號 序号 病人 患者 姓名""",
    "unit": "units? avalu timeunits? einheit unite unidad 單位 单位",
    # One subject has a row for each value of such a column.
    "endpoint": "paramcd param endpoint etype",
    # These belong to a table that has already been added up.
    "at_risk": "(n|no|number)?atrisk nrisk",
    "tally": f"""{_NUMBER_OF}(deaths|events|failures|relapses) (n|number)(event|dead|died)
        死亡(人)?[數数]""",
}
# Names that count only where no column has a surer one for the role.
LOOSE_NAMES = {
    "duration": f"""survt surv(time|months|days|years)? [a-z]time durat tempos ttr surv(mm|yy|dd)
        period day time{_HAPPENING} {_HAPPENING}times lifespan longevity latency(to.+)? time2{_HAPPENING} spell
        {_FULL_UNIT}(active|surviving)
        {_FULL_UNIT}(run|inservice|atrisk|elapsed|alive|onstudy|ontest) elapsed(time)? futime.* fu
        (survival|followup|fu)(length|duration|period) t2{_HAPPENING} {_ENDPOINT} los lengthofstay
        (n|num|numberof)(year|month|week|day)s?""",
    "start_date": "doe",
    "end_date": "dox",
    "event_flag": f"{_HAPPENING}(event|status) event(observed|occurred|indicator|{_HAPPENING}) mortality "
    "attrition uncensor(ed)?",
    "censored_flag": "stillalive",
    "either_way": f"cens(or(ing)?)?(ind|{_HAPPENED})",
    "status": "status(numeric|num|code|cd|bin|binary|01)",
    "label": "xpatient (case)?submitterid (bcr)?patient(barcode|identifier) (customer|animal|mouse)(id|no)",
}
# Columns that make a layout.
LAYOUT_NAMES = {
    "events": f"""{_NUMBER_OF}(dead|deaths?|died|events?|failures?|failed|relapses)(m|f|males?|females?)?
        tote gestorben morts deces muertos 死亡(人)?[數数]?""",
    "losses": f"""{_NUMBER_OF}(censor(ed|s|ings)?|cens|lost|withdrawn|withdrawals|escaped|suspended|suspensions)
        zensiert censures censurados (設限|删失|刪失|截尾)(人)?[數数]?""",
    "death": f"({_FULL_UNIT}|time)todeath death(daysto|{_FULL_UNIT}|time|{_DATE}) {_DATE}death dod",
    "contact": f"""({_FULL_UNIT}|time)tolast(followup|contact|fu) ({_DATE})?last(followup|contact|fu|seen)
        last(followup|contact|fu|seen)(daysto|{_FULL_UNIT}|time|{_DATE})""",
    # Rows that differ here are different organs, not the same subject again.
    "part": "eye side ear laterality kidney knee hip limb leg tooth organ twin lesion graft implant site",
    "calendar": "year month",
    "stop": "t?stop (stop|end)time",
    "occasion": "day period",
    "bound": "left right lower upper",
    "birth": ".*birth.* dob bdate",
    # These are never offered as a time or a status, though the user may name them.
    "identifier": ".+id (patient|subject|case)(no|nr)",
    "covariate": """age.* sex gender male female weight height bmi marital.* race ethnicity stage grade dose smok.*
        diabetes hypertension meno(pause)? hormone? chemo(therapy)? .*diet albumin bilirubin cholesterol
        vial cage lot batch clinic site centre center region wave""",
}
# What a row of types under the header says.
TYPE_WORDS = """continuous discrete string meta class ignore numeric number integer int float double real
    date boolean bool factor character chr dbl fct lgl text categorical nominal ordinal binary
    c d s kg cm mg"""
# A time and a status that begin with two different ones of these do not belong together.
ENDPOINTS = ("os", "pfs", "dfs", "rfs", "efs", "dss")
# These make a time only beside a unit, as in "OS (months)".
TIME_WITH_UNIT = f"{_ENDPOINT} surv fu os 存活 生存 追蹤 随访 uberleben"
# An unknown name with one of these in it may well be a censoring flag.
CENSORING_HINTS = "cens cnsr zens alive surviv living vital lost 設限 删失 刪失 截尾 存活 生存"
# A flag with one of these in its name is the event in some studies, and the censoring in most.
LEAVING_HINTS = "remov escap exclu withdr"
SIMFIT_NAMES = ("timeto.*", "censorship", "frequency")

# Words for one kind of event are one event. Two kinds in a column are competing causes.
EVENT_WORDS = {
    "death": """dead died death deceased expired tot tod verstorben gestorben mort morte decede decedee deces
        muerto muerta muerte fallecido fallecida morto morta deceduto deceduta obito overleden dood zgon умер
        死亡 死 已死亡 사망""",
    "event": """event observed uncensored exact endpoint ereignis evenement evento 事件 發生 发生""",
    "failure": "failed failure fail broken ausfall ausgefallen defaillance panne fallo guasto 失效 故障",
    "relapse": "relapse relapsed recurrence recurred rezidiv rechute recidive recaida recidiva 復發 复发",
    "progression": "progression progressed 進展 进展 惡化",
}
NEGATED_EVENTS = "notdead notdeceased notrecurred norecurrence norelapse notfailed"
YES_WORDS = "yes y true t ja j oui si sim tak да wahr vrai verdadero vero waar 是 有"
NO_WORDS = "no n false f nein non nao nee nie нет falsch faux falso onwaar 否 無 无"
# Letters mean something only in these pairs: (the event, censored).
LETTER_PAIRS = (("f", "s"), ("f", "c"), ("d", "a"), ("e", "c"))

# These are compared without case, but with their punctuation.
MISSING_VALUES = (
    *MISSING_NAMES,
    "-",
    "--",
    "---",
    "–",
    "—",
    "?",
    "nat",
    "n.a.",
    "missing",
    "unknown",
    "不詳",
    "未知",
    "'--",
    "not reported",
    "not available",
    "[not available]",
    "[not applicable]",
    "[not evaluated]",
    "[not reported]",
    "[unknown]",
    "[discrepancy]",
    "[pending]",
)

TOTAL_WORDS = """total totals grandtotal sum mean average median summe gesamt mittelwert totale totaal 合計
    合计 總計 总计"""

MONTHS = (
    "jan january januar janner janv janvier ene enero gen gennaio janeiro januari",
    "feb february februar fevr fev fevrier febrero febbraio fevereiro februari",
    "mar march marz mrz mars marzo marco mrt maart",
    "apr april avr avril abr abril aprile",
    "may mai mayo mag maggio maio mei",
    "jun june juni juin junio giu giugno junho",
    "jul july juli juil juillet julio lug luglio julho",
    "aug august aout ago agosto augustus",
    "sep sept september septembre septiembre set settembre setembro",
    "oct october okt oktober octobre octubre ott ottobre out outubro",
    "nov november novembre noviembre novembro",
    "dec december dez dezember decembre dic diciembre dicembre dezembro",
)
