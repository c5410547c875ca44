"""The words of English, Spanish, German, French and Portuguese that cells use, as `folded` gives them."""

from collections.abc import Mapping
from typing import TypeVar

from pmsp.values.cells import folded

T = TypeVar("T")


def by_word(groups: Mapping[T, str]) -> dict[str, T]:
    """Each meaning by each of its words, which are parted by spaces."""
    return {word: meaning for meaning, words in groups.items() for word in words.split()}


# A length of time as a count of days or of months.
Span = tuple[int, str]
DAY, WEEK, MONTH, YEAR = (1, "days"), (7, "days"), (1, "months"), (12, "months")
# What "working days" in any language is rewritten as.
WORKDAY = "workday"

UNITS: dict[str, Span] = by_word(
    {
        DAY: "d dy dys day days dia dias tag tage tagen tg jour jours",
        WEEK: "w wk wks week weeks semana semanas sem woche wochen wo wch semaine semaines",
        (14, "days"): "fortnight fortnights",
        MONTH: "m mo mos mon mth mths mnth mnths month months mes meses monat monate monaten mois",
        (3, "months"): "q qtr qtrs quarter quarters trimestre trimestres quartal quartale",
        (6, "months"): "semester semesters semestre semestres halbjahr halbjahre halfyear halfyears hy",
        YEAR: "y yr yrs year years annum ano anos jahr jahre jahren jhr an ans annee annees",
    }
)
ADVERBS: dict[str, Span] = by_word(
    {
        DAY: "daily nightly diario diaria diariamente taglich taeglich tagig tagige taegig quotidien "
        "quotidienne quotidiennement journalier journaliere",
        WEEK: "weekly wkly semanal semanalmente wochentlich woechentlich wochig hebdomadaire hebdo",
        (14, "days"): "fortnightly zweiwochentlich vierzehntagig vierzehntaglich quinzaine",
        (15, "days"): "quincenal quincenalmente quinzenal quinzenalmente",
        MONTH: "monthly mthly mensual mensualmente monatlich monatig mtl mensuel mensuelle mensuellement "
        "mensal mensalmente",
        (2, "months"): "bimestral bimestralmente zweimonatlich bimestriel bimestrielle",
        (
            3,
            "months",
        ): "quarterly qtrly qtly qrtly trimestral trimestralmente vierteljahrlich vierteljaehrlich "
        "quartalsweise trimestriel trimestrielle trimestriellement",
        (4, "months"): "cuatrimestral tetramestral quadrimestral quadrimestriel quadrimestrielle",
        (6, "months"): "semiannual semiannually semiyearly halfyearly sa semestral semestralmente "
        "halbjahrlich halbjaehrlich semestriel semestrielle semestriellement",
        YEAR: "annual annually yearly yrly ann anual anualmente jahrlich jaehrlich jahrig annuel annuelle "
        "annuellement",
        (24, "months"): "biennial biennially bienal zweijahrlich zweijaehrlich biennal biennale bisannuel "
        "bisannuelle",
        (36, "months"): "triennial triennially trienal dreijahrlich triennal triennale",
        (48, "months"): "quadrennial cuatrienal quadrienal vierjahrlich quadriennal quadriennale",
        (60, "months"): "quinquennial quinquenal funfjahrlich quinquennal quinquennale",
        (120, "months"): "decennial decenal zehnjahrlich decennal decennale",
    }
)
# Each with its two readings.
TWO_WAYS: dict[str, tuple[str, str]] = by_word(
    {
        ("6 months", "2 years"): "biannual biannually biyearly bianual bianualmente biannuel biannuelle",
        ("2 months", "twice a month"): "bimonthly bimensual bimensal bimensuel bimensuelle",
        ("2 weeks", "twice a week"): "biweekly bisemanal bissemanal bihebdomadaire",
        ("4 months", "3 years"): "triannual triannually trianual",
        ("3 weeks", "3 times a week"): "triweekly",
        ("3 months", "3 times a month"): "trimonthly",
    }
)
HOURS = set(
    "h hr hrs hs hour hours hora horas std stunde stunden heure heures hh mh manhours "
    "fh fhs flighthours flugstunden hdv rh bh bstd betriebsstunden "
    "runhours runhrs operatinghours runninghours enginehours".split()
)
MINUTES = set("min mins mn minute minutes minuto minutos minuten".split())
SECONDS = set("s sec secs second seconds seg segundos sek sekunden secondes".split())
METERS = dict.fromkeys(HOURS, "h") | by_word(
    {
        "km": "km kms kilometer kilometers kilometre kilometres kilometros quilometros",
        "miles": "mi mile miles millas milhas",
        "cycles": "cycle cycles ciclos zyklen starts strokes "
        "fc landings ldg ldgs landungen aterrizajes pousos",
    }
)
COUNTS: dict[str, float] = by_word(
    {
        0.5: "half medio media meio meia halbe halbes demi demie",
        1: "one un una uno ein eine einen une um uma",
        2: "two other dos zwei deux dois duas",
        3: "three tres drei trois",
        4: "four cuatro vier quatre quatro",
        5: "five cinco funf cinq",
        6: "six seis sechs",
        7: "seven siete sieben sept sete",
        8: "eight ocho acht huit oito",
        9: "nine nueve neun neuf nove",
        10: "ten diez zehn dix dez",
        11: "eleven elf onze",
        12: "twelve doce zwolf douze doze",
        13: "thirteen trece dreizehn treize treze",
        14: "fourteen catorce vierzehn quatorze",
        15: "fifteen quince funfzehn quinze",
        18: "eighteen",
        20: "twenty veinte zwanzig vingt vinte",
        30: "thirty treinta dreissig trente trinta",
        60: "sixty",
        90: "ninety",
    }
)
POSITIONS: dict[str, int] = by_word(
    {
        1: "first primer primero primera erste erster ersten premier premiere primeiro primeira "
        "start beginning anfang beginn debut inicio principio comienzo",
        2: "second segundo segunda zweite zweiter zweiten deuxieme",
        3: "third tercer tercero dritte dritter dritten troisieme terceiro terceira",
        4: "fourth cuarto vierte vierter vierten quatrieme quarto quarta",
        -1: "last ultimo ultima letzte letzter letzten dernier derniere end ende fin fim",
        -2: "penultimate vorletzte vorletzter vorletzten penultimo penultima",
    }
)
WEEKDAYS: dict[str, int] = by_word(
    {
        0: "monday mondays mon mo lunes lun montag montags lundi lundis segunda segundas seg",
        1: "tuesday tuesdays tue tues tu martes mar dienstag dienstags di mardi mardis terca tercas ter",
        2: "wednesday wednesdays wed weds we miercoles mie mittwoch mittwochs mi mercredi mercredis mer "
        "quarta quartas qua",
        3: "thursday thursdays thu thur thurs th jueves jue donnerstag donnerstags do jeudi jeudis jeu "
        "quinta quintas qui",
        4: "friday fridays fri fr viernes vie freitag freitags vendredi vendredis ven sexta sextas sex",
        5: "saturday saturdays sat sa sabado sabados sab samstag samstags samedi samedis sam",
        6: "sunday sundays sun su domingo domingos dom sonntag sonntags so dimanche dimanches dim",
    }
)
MONTH_NAMES = {
    "en": "January February March April May June July August September October November December".split(),
    "es": "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre".split(),
    "de": "Januar Februar März April Mai Juni Juli August September Oktober November Dezember".split(),
    "fr": "janvier février mars avril mai juin juillet août septembre octobre novembre décembre".split(),
    "pt": "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro".split(),
}
# Three letters or more of any name will do, but for "jui", which begins two French months.
MONTHS: dict[str, int] = {
    folded(name)[:length]: number
    for names in MONTH_NAMES.values()
    for number, name in enumerate(names, 1)
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
} | {"mrz": 3, "maerz": 3, "janner": 1}
ONCE = {
    *"once oneoff onetime single einmal einmalig unica unico puntual pontual ponctuel ponctuelle".split(),
    *"unique onceonly onceoff onetimeonly nonrecurring norepeat doesnotrepeat unavez umavez unefois".split(),
}
THROUGH = set("- to through thru a al bis au ate hasta".split())
YES = set(
    "yes y true t 1 x ✓ ✔ √ • ● si s ja j wahr oui o vrai sim verdadero verdadeiro locked fixed".split()
)
NO = set("no n false f 0 nein falsch non faux nao falso unlocked".split())
RETIRED = set(
    "inactive draft disabled cancelled canceled deleted retired decommissioned suspended archived inak dlfl "
    "inactivo inactiva baja inaktiv stillgelegt inactif inativo inativa paused snoozed "
    "deactivated hold onhold pausiert deaktiviert ausgesetzt pausado pausada suspendido suspendida "
    "suspendu suspendue desactive suspenso suspensa".split()
)
# These say the same of an asset, though no system's list of statuses has them.
LAID_UP = set("mothballed scrapped obsolete sold disposed verschrottet desguazado".split())
TOTALS = set(
    "total totals totales totais totaux subtotal subtotals sum summe gesamt gesamtsumme gesamtergebnis "
    "zwischensumme ergebnis insgesamt somme suma soma".split()
)
