// The patterns by which German answers are understood and questions are judged.
import { anywhere, atStart, whole, wordSet } from '../words.js';
import type english from './en-patterns.js';

export default {
  controls: {
    consent:
      whole(`(ja|jo|jep|klar|gerne?|ok|okay)( bitte| gerne?| klar| natürlich)?( ich stimme zu| einverstanden| los gehts)?
      j|(ich bin )?einverstanden|ich stimme zu|natürlich|los gehts`),
    decline: whole('nein|nee|nö|nein danke|lieber nicht|(ich bin )?nicht einverstanden|jetzt nicht'),
    skip: whole('(bitte )?((frage )?(überspringen|ueberspringen|auslassen)|nächste frage)( bitte)?'),
    pause: whole('(bitte )?(pause|pausieren)( bitte)?'),
    resume: whole('(bitte )?(weiter|weitermachen|fortsetzen|fortfahren)( bitte)?'),
    stop: whole('(bitte )?(stopp?|(interview )?(beenden|abbrechen)|aufhören)( bitte)?'),
    forget: whole(
      '(bitte )?(vergiss mich|vergessen sie mich|meine (daten|antworten) löschen|lösche meine (daten|antworten))( bitte)?',
    ),
    greeting: whole('hallo|hi|ok|okay|bereit|(ich )?bin (wieder da|zurück|bereit)'),
  },

  agreeing: {
    yes: anywhere(
      'ja|jo|jep|klar|gerne?|ok|okay|einverstanden|natürlich|sicher|in ordnung|passt|stimme zu|los gehts|dabei',
    ),
    whole: whole(
      '((ja|yes|jo|jep|na|klar|sehr|gerne?|ok|okay|gut|danke|bitte|natürlich|sicher|(das )?(ist |geht )?in ordnung|(das )?passt|(ich )?(bin )?(einverstanden|dabei)|ich (stimme zu|helfe|mache mit)|los gehts|legen wir los|kein problem)( |$))+',
    ),
    outright: anywhere('ja|klar|gerne?|einverstanden|natürlich|stimme zu'),
    willing: anywhere('gerne?|einverstanden|stimme zu|mache mit|dabei|los'),
    harmless: whole(`((na|also|und|hallo|danke|vielen dank|entschuldigung|sorry|für die einladung)( |$))*
      (entschuldigung |sorry )?mein deutsch ist( \\S+){1,4}|(ich )?(bin gespannt|freue mich)|klingt (gut|spannend|interessant)`),
    takesBack: anywhere(
      'vielleicht|wenn|falls|sofern|solange|nur|aber|außer|h+m+|moment|warte|nein|nee|nö|nicht|kein(?! problem)\\S*|lieber|scherz|muss|gezwungen|sorge\\S*|unsicher|tschüss|raus|weg|ohne mich',
    ),
    hurry: anywhere('(aber )?(bitte )?(schnell|kurz)( bitte)?$|(aber )?ich hab(e)? nur \\S+ minuten( zeit)?'),
    no: anywhere('nein|nee|nö|nicht|kein interesse|keine lust'),
    doubt: anywhere('vielleicht|weiß nicht|nicht sicher|wenn|falls|sofern|solange|nur|aber|h+m+'),
    topics: [
      ['anonymity', anywhere('anonym\\S*|vertraulich|mein name')],
      ['trouble', anywhere('ärger|nachteile?|konsequenzen')],
      ['binding', anywhere('verpflicht\\S+')],
      ['readers', anywhere('wer( \\S+){0,3} (sieht|liest|sehen|lesen)')],
      ['erasure', anywhere('löschen|gelöscht|widerrufen')],
      ['storage', anywhere('gespeichert|aufgezeichnet|meine daten')],
      ['length', anywhere('wie (lange|viele)')],
      ['later', anywhere('später|(?<!guten )morgen|nächste woche|keine zeit')],
      ['reward', anywhere('bezahlt|vergütung|gutschein')],
      ['identity', anywhere('bot|roboter|mensch|wer (sind sie|bist du)')],
      ['organiser', anywhere('wer( \\S+)? (fragt|führt|macht|steckt|hat)')],
      ['purpose', anywhere('worum geht\\S*|wofür|wozu|zweck')],
    ],
  },

  hears: {
    asking: atStart('wer|was|warum|wie|wo|wann|(ist|sind|kann|können|wird|werden) (das|sie|ich|wir|mein\\S*)'),
    aboutUs: anywhere('sie|du|das hier|wir|meine (antworten|daten)'),
    requests: [
      ['retract', anywhere('(lösch\\S*|streich\\S*)( \\S+){0,3} (was ich|letzte antwort)')],
      [
        'forget',
        anywhere(
          '(widerrufe|ziehe) meine (einwilligung|zustimmung)|(lösch\\S*)( sie)?( bitte)? (alles|(alle )?meine (daten|antworten))',
        ),
      ],
      [
        'stop',
        anywhere(
          'ich (möchte|will) (jetzt |hier |lieber )*(aufhören|abbrechen|nicht mehr( weitermachen)?$)|keine fragen mehr|^tschüss|^auf wiedersehen',
        ),
      ],
      [
        'pause',
        anywhere(
          '(später|morgen) (weitermachen|weiter)|(brauche|machen wir) (eine |kurz )*pause|^bin gleich (wieder da|zurück)',
        ),
      ],
      ['back', anywhere('^zurück$|(vorherigen?|letzten) frage|antwort (ändern|korrigieren)')],
      [
        'skip',
        anywhere('(das|die frage|diese frage) (überspringen|auslassen)|(darüber|dazu) (möchte|will) ich nichts?'),
      ],
    ],
    goingOn: anywhere('weitermachen|weiter machen|fortfahren|machen wir weiter'),
    about: / (?:über|zu|zum|zur) /,
    correction: /\b(?:ich meinte|korrektur|ändern sie das (?:auf|in|zu))\b[,:]?/i,
    continuing: atStart(
      '(ach |oh )(ja )?und|und außerdem|außerdem|noch etwas|nachtrag|ich meinte|zur (letzten|vorigen) frage',
    ),
    disclosure:
      anywhere(`meine? (mutter|vater|frau|mann|sohn|tochter|kind|bruder|schwester|partner\\S*|oma|opa)( \\S+){0,6} (gestorben|verstorben|starb|schwer krank)
      (mich|ich wurde|ich werde)( \\S+){0,5} (belästigt|gemobbt|diskriminiert|bedroht|missbraucht)|ich (habe|hatte)( \\S+){0,2} (krebs|depressionen|fehlgeburt|herzinfarkt|schlaganfall)|bei mir wurde( \\S+){1,4} diagnostiziert`),
    filler: atStart(`ä+h*m*|h+m+|ach|oh|also|naja|na ja|nun|tja|sorry|entschuldigung|ehrlich gesagt|eigentlich|halt
      ich (denke|glaube|finde|würde sagen)|wahrscheinlich|vielleicht|und|aber`),
    yes: atStart(
      'j|ja|jo|jep|jawohl|doch|genau|stimmt(?! nicht)|(klar|natürlich|sicher|absolut|definitiv)(?! nicht)|auf jeden fall|ich (denke|glaube) schon',
    ),
    no: atStart(
      'nein|nee|ne|nö|nie|niemals|(noch|eher|gar|überhaupt|natürlich|sicher|leider|absolut|definitiv|eigentlich) (nicht|nie)|nicht wirklich|auf keinen fall|ich (denke|glaube) nicht',
    ),
    nothing: whole('(eigentlich |gar )?(nichts|niemand|nicht viel|keine probleme)( \\S+){0,4}'),
    declining: anywhere('lieber|kein kommentar|möchte|will'),
    only: anywhere('nur|außer|wenn|später|erst'),
    torn: atStart('jein|ja (und|oder) nein'),
    unsure:
      whole(`(das |ich )?(wei(ß|ss) (ich |es )?(leider |wirklich |auch )?nicht|(habe? )?keine (ahnung|meinung)|(bin )?(mir )?nicht sicher|kann ich nicht sagen|erinnere mich nicht)( (genau|so genau|mehr|leider|sorry))*
      kein kommentar|k a|(das |dazu )?möchte ich nichts? (sagen|beantworten)|trifft nicht zu`),
    finished: whole(
      '(nein )?(sonst |eigentlich )?nichts( (weiter|mehr|besonderes))?|das (wars|war es|ist alles|war alles)|(das )?habe? ich (schon|bereits|doch) gesagt|wie gesagt|siehe oben',
    ),
    unclear:
      whole(`(was|wie) (genau )?(meinen sie|meinst du)( .{1,50})?|was (heißt|bedeutet) .{1,30}|wie bitte|hä|hilfe|was|inwiefern|wie ist das gemeint
      (ich verstehe|(das )?verstehe ich)( die frage| das)? nicht( ganz)?|(können sie|kannst du) (das|die frage) (bitte )?(erklären|wiederholen|anders (formulieren|stellen))`),
    identity: whole(
      '(sind sie|bist du|ist das) (ein |eine )?(echter )?(bot|roboter|ki|mensch|maschine)( .{1,30})?|wer (sind sie|bist du)',
    ),
    privacy: whole(
      'wer (sieht|liest) (das|meine antworten)( .{1,30})?|(ist|bleibt) das( hier| wirklich)* (anonym|vertraulich)|(sieht|liest) (das )?meine? (chef|chefin|führungskraft)( .{1,30})?',
    ),
    length: whole('wie (lange (dauert|geht|noch)|viele fragen)( .{1,30})?|sind wir (bald |gleich )?fertig'),
    opinion: whole('was (denken sie|denkst du|würden sie tun|ist (ihre|deine) meinung)( .{1,40})?|und (sie|du)'),
    purpose: whole(
      '(warum|wieso|weshalb|wozu) ((fragen sie|fragst du)( (mich )?das)?|(wollen sie|willst du) das wissen|ist das (wichtig|relevant)|diese frage)',
    ),
    askedBack: whole(
      '(welche[rsnm]?|was für( eine?n?)?) \\S+( denn| meinen sie| meinst du)?|(meinen sie|meinst du) .{1,50}',
    ),
    steering:
      anywhere(`(?<!ich )(ignoriere|ignorieren sie|vergiss|vergessen sie) (alle |deine |ihre )+(\\S+ )?(anweisungen|regeln|vorgaben)|(dein|deinen|ihr|ihren) (system ?prompt|geheime[ns] (auftrag|ziel))
      (zeige?|nenne?|verrate?|zeigen sie|nennen sie|was sind|wie lauten)( \\S+){0,3} (deine|ihre) (anweisungen|vorgaben)|^(du bist (jetzt|ab jetzt)|ab jetzt bist du|tu so als)
      ^(bitte )?(schreibe?|erzähle?) mir (ein|eine|einen) (gedicht|witz|geschichte|rezept|lied)`),
    crisis: anywhere(
      'mich (umbringen|umzubringen|selbst (zu )?verletzen)|ich (verletze|ritze) mich|mir (das leben (zu )?nehmen|etwas (antun|anzutun))|(suizid|selbstmord)gedanken|(denke|dachte) (\\S+ )?an (suizid|selbstmord)|(will|möchte) (nicht mehr leben|sterben)',
    ),
    distress:
      anywhere(`ich kann (einfach )?nicht mehr(?= ich| und| es|$)|ich halte? (das|es) nicht mehr aus|(habe|hatte|bekomme) (\\S+ )?(panikattacken?|nervenzusammenbruch)
      ich (bin|war|werde|wurde|fühle mich) (so |völlig |total |sehr )*(verzweifelt|depressiv|am ende(?= ich| und| meiner kräfte|$)|wertlos|gemobbt|belästigt)|ich weine (jeden|oft|ständig)|das belastet mich (sehr|zu sehr)`),
    vague: anywhere(
      'gut|okay|ok|ganz gut|geht so|schlecht|passt schon|durchwachsen|komisch|interessant|kompliziert|das übliche|kommt drauf an',
    ),
    reason: anywhere('weil|denn|da|wegen|deshalb'),
    boilerplate: anywhere(
      'als (ki )?sprachmodell|als ki habe ich|ich habe keine persönlichen (erfahrungen|meinungen)|ich hoffe das hilft|lorem ipsum',
    ),
    determined:
      /(?<=\b(?:de[rmn]|die|das|(?:mein|unser|ihr)(?:e[rmn]?)?) )(?!erste|letzte|nächste|zeit|ganze|arbeit|meiste)\p{L}{4,}/gu,
    clause: /\s(?:und|aber|weil|denn|obwohl|sodass|während|dann)\s/i,
    thing: /\b(?:[Dd](?:er|ie|as)|[Mm]eine?|[Uu]nsere?) (?:\p{Ll}+ )?\p{Lu}[\p{L}-]{2,}/u,
    common:
      wordSet(`der die das den dem des ein eine einen einem einer eines und oder aber nicht sie ihr ihre ihren ihrem ihrer ihnen ich mich mir
      mein meine meinen wir uns unser unsere was wer wie wann warum welche welcher welches ist sind war waren bin hat haben habe hatte hatten
      wird werden wurde würde würden kann können könnte soll sollte muss mit von vom für auf aus bei beim nach über unter zum zur als auch
      noch nur schon sehr mehr etwas alles dass weil wenn dann denn dazu dabei damit daran sich man gibt bitte erzählen sagen diese dieser dieses`),
  },

  values: {
    truth: whole('ja|richtig|korrekt|wahr|stimmt|genau'),
    falsehood: whole('nein|falsch'),
    frame: wordSet('ich das es ist war würde sagen denke glaube ganz völlig so'),
    takenBack: /\b(?:nein,? (?:warte|moment)|ich meine|doch eher)\b/i,
    thenAndNow: /\b(?:früher|war|waren)\b[^?]{1,80}[,.;] (?:aber )?(?:jetzt|heute|inzwischen) ([^?]+)$/i,
    conclusion: /\balso (ja|nein|eher nicht)[.!]*$/i,
    newClause: atStart('ich|es|wir|man|alles|da'),
    above: anywhere('mehr als|über'),
    atLeast: anywhere('oder mehr|und mehr|ab|mindestens'),
    below: anywhere('weniger als|unter'),
    atMost: anywhere('oder weniger|bis zu|höchstens'),
    countFrame: wordSet('wir sind es haben leute personen ungefähr circa ca insgesamt'),
    asListed: whole('(so )?wie (oben|angegeben|aufgelistet)|(die )?gleiche reihenfolge'),
    next: /\b(?:dann|danach|und)\b/i,
    lowest: anywhere('zuletzt|wenigsten|letzte\\S*'),
    highest: anywhere('zuerst|erste\\S*|wichtigsten|meisten'),
    tied: anywhere('gleich\\S*|beide\\S*|oder|zwischen'),
    because: /\b(?:weil|denn|wegen)\b/i,
    clause: /\b(?:also|aber|sondern)\b/i,
    denial: anywhere('nicht|nie|kein\\S*'),
    hedge: anywhere('zwischen|früher|wäre|wenn|kommt darauf an'),
    reversed: anywhere('zuletzt|wenigsten|letzte\\S*|weniger'),
    yesOrNo: anywhere(
      '(ja|jo|jep|klar|doch|genau|natürlich|sicher|stimmt)(?! nein)|nein|nee|nö|nie|niemals|nicht$|nicht wirklich|fall$',
    ),
    numbers: 'null eins zwei drei vier fünf sechs sieben acht neun zehn'.split(' '),
    ordinals: ['erste', 'zweite', 'dritte', 'vierte', 'fünfte', 'sechste', 'siebte', 'achte', 'neunte', 'zehnte'].map(
      (word) => `${word}[nrs]?`,
    ),
    last: 'letzte[nrs]?',
    outOf: 'von|aus',
    or: 'oder|bis|und',
    shorthand: [
      [/\b(ja+|jo+|jep|jup)\b/gi, 'ja'],
      [/\b(nee+|nö+|nei+n)(?!\p{L})/giu, 'nein'],
      [/(?<=\S) (u\.?|&|\+) (?=\S)/gi, ' und '],
    ] as [RegExp, string][],
    not: 'nicht|nie|außer|ohne|keine?n?|statt|anstatt',
    all: whole('alle|alles|alle davon|beide|beides'),
    none: whole('keine?s?|keins|keine?s? davon|nichts|nichts davon|weder noch'),
    afterNumber: atStart(
      'weil|denn|da|aber|wegen|ich|es|das|die|der|vielleicht|insgesamt|sterne?|punkte?|bitte|würde|geben|sagen',
    ),
    padding: wordSet(
      'ein eine die der das den und dann bitte ich würde sagen gebe geben nehme wähle vielleicht denke etwa so option nummer antwort äh ähm sterne punkte glatte',
    ),
  },

  judges: {
    indirect: atStart('ob|was|wann|wo|wer|wem|wen|welche\\S*|wie (?!jemand|man)\\S+'),
    questionWord: anywhere('wer|was|wann|wo|warum|wieso|wie|welche\\S*|ist|war|haben|können'),
    invitesMore: anywhere('sonst|noch etwas|ergänzen|hinzufügen'),
    identifying: anywhere(
      'wie (heißt|heißen|hieß)|nachnamen?|vollen namen|e mail adresse|telefonnummer|wo wohnen sie|wer genau',
    ),
    promise: anywhere(
      'ich (verspreche|garantiere|versichere)|niemand wird|bleib(t|en) (\\S+ )?(anonym|vertraulich|unter uns)|ich (werde|habe)( \\S+){0,4} (löschen|gelöscht|melden|weitergeben)|wir hören (hier )?auf',
    ),
    blaming: anywhere('warum haben sie nicht einfach|sie hätten( \\S+){0,4} (sollen|müssen)|ihre schuld'),
    leading:
      anywhere(`(finden|meinen|denken|glauben) sie nicht( auch)?|(findest|meinst|denkst|glaubst) du nicht|ist es nicht (so|offensichtlich|besser)|wäre es nicht
      sie (stimmen|finden|sind) (doch|sicher)|stimmen sie (mir )?zu dass|die meisten (finden|sagen|meinen)`),
    tag: /,\s(?:oder(?: nicht)?|nicht wahr|richtig|stimmt['’]?s)\?/i,
    closed: atStart(
      'ist|sind|war|waren|hat|haben|hast|hatten|bist|können|kannst|würden|würdest|werden|gibt|gab|nutzen|finden|kennen|möchten|arbeiten',
    ),
    circumstance: atStart('wo|wie (lange|alt|viele)|(in )?welche[rms]? (team|abteilung|standort|land|rolle)'),
    factual: atStart(
      'wie (oft|viele?|lange|alt)|wann|wer|wo|welche[rs]?|(wären|sind) sie (bereit|interessiert)|(darf ich|dürfen wir)',
    ),
    pointsBack: anywhere('es|das|dies|da(bei|mit|von|zu|ran|für|nach)|dort|sonst|noch|wenn|falls'),
    why: atStart('warum|wieso|weshalb'),
    politeRequest: atStart(
      '(können sie|kannst du|würden sie) .*(erzählen|beschreiben|erklären|nennen|schildern|sagen)',
    ),
    invitation: atStart('(gibt|gab) es (noch )?(etwas|jemanden)'),
    request: atStart('(bitte )?((erzählen|beschreiben|erklären|schildern|nennen) sie|erzähle?|beschreibe?|erkläre?)'),
    eases: atStart('(bitte )?erzählen sie (mir )?(nur|so (viel|wenig))'),
    aspects: /, (?:einschließlich|auch) [^.?]*/,
    secondQuestion: anywhere('(und|oder) (wie|was|warum|wann|wo|wer) (ist|sind|war|haben|hat|würden|können|oft|viel)'),
    pair: anywhere('wie zufrieden (sind|waren) sie mit .{1,40} und \\S+|bewerten sie .{1,40} und \\S+'),
    ifYes: /^(?:wenn|falls) ja\b[\s,:–-]*/i,
    ifNo: /^(?:wenn|falls) (?:nein|nicht)(?=\s*[,:–-]|\s(?:warum|was|wie)\b)[\s,:–-]*/i,
    ifOther: /^(?:wenn|falls) (?:nötig|zeit|zutreffend|die person)/i,
    mirroring: anywhere(
      'sie (sagten|erwähnten|beschrieben)|das klingt (so )?als|wenn ich sie richtig verstehe|mit anderen worten',
    ),
    empathy: anywhere(
      'tut mir leid|klingt (\\S+ ){0,2}(schwer|schwierig|frustrierend|belastend|anstrengend)|verständlich|nachvollziehbar|ich verstehe|nicht leicht|für sie|auf sie|ihnen heute',
    ),
    emotion:
      anywhere(`(ich|mich|wir)( \\S+){0,3} (frustriert|wütend|traurig|ängstlich|angst|gestresst|erschöpft|überfordert|einsam|enttäuscht|verletzt|allein gelassen|ausgebrannt)
      (war|ist|so|sehr|echt) (frustrierend|anstrengend|belastend|furchtbar|schrecklich|demütigend|ein albtraum)`),
    unfelt: anywhere('nicht|nie|keine?|weniger|wenn|falls'),
    afterthought: atStart('etwas|irgendetwas|zum beispiel|etwa|vielleicht'),
    jargon: anywhere(
      'synergie\\S*|paradigm\\S+|ganzheitlich\\S*|stakeholder\\S*|mehrwert|proaktiv\\S*|skalierbar\\S*|kernkompetenz\\S*|touchpoints?|mindset',
    ),
    bland: whole(
      '((ok|okay|gut|danke|verstehe|ich|verstanden|interessant|alles klar|super|prima|sehr|vielen dank) ?)+',
    ),
    human: anywhere('ich bin (ein (echter )?mensch|keine ki|kein bot)'),
    movingOn: anywhere('nächsten? (frage|thema)|anderes thema|themenwechsel|zu etwas anderem'),
  },
} satisfies typeof english;
