import chat from './de-chat.js';
import patterns from './de-patterns.js';
import type english from './en.js';

export default {
  code: 'de',
  buttons: {
    consent: 'Ja, einverstanden',
    decline: 'Nein, danke',
    skip: 'Überspringen',
    pause: 'Pause',
    resume: 'Weiter',
    stop: 'Beenden',
    forget: 'Vergiss mich',
  },
  yes: 'Ja',
  no: 'Nein',
  progress: (answered, total) => `${answered} von ${total} Frage${total === 1 ? '' : 'n'} erledigt`,
  reminder: (title) =>
    `Wenn Sie einen Moment Zeit haben: „${title}“ wartet dort, wo Sie aufgehört haben. Antworten Sie hier oder sagen Sie „Stopp“. Ich erinnere Sie nicht noch einmal.`,

  consent: {
    intro: (title, minutes) =>
      `Ich bin eine KI und führe das Interview für die Studie „${title}“. Es dauert etwa ${minutes} Minute${minutes === 1 ? '' : 'n'}. Ihre Antworten werden gespeichert und können in den Ergebnissen zitiert werden.`,
    named: 'Die Forschenden sehen Ihren Namen zusammen mit Ihren Antworten.',
    confidential:
      'Die Studie ist vertraulich: Die Forschenden sehen Ihre Antworten unter einem Pseudonym, nicht unter Ihrem Namen.',
    anonymous: 'Die Studie ist anonym: Nach dem Interview bleibt keine Verbindung zwischen Ihnen und Ihren Antworten.',
    canTell:
      'Sie können trotzdem erkennbar sein: an dem, was Sie sagen, wenn nur wenige teilnehmen, oder wenn die Forschenden den Zeitpunkt Ihrer Antworten mit einer persönlichen Einladung vergleichen.',
    canGuess: (people) =>
      `${people > 1 ? `Die Forschenden sehen Antworten erst, wenn ${people} Personen fertig sind. ` : ''}Wer Sie sind, lässt sich trotzdem erraten: an dem, was Sie sagen, oder wenn bekannt ist, wer sonst geantwortet hat.`,
    details: (names) =>
      `Ihr Link enthält Angaben, die die Forschenden mit Ihren Antworten sehen können und an denen Sie erkennbar sein können: ${names}.`,
    masked:
      'Namen, die Earshot kennt, Adressen und Telefonnummern werden vor den Forschenden verborgen; manche können übersehen werden.',
    contact: (contact) => `Fragen dazu beantwortet: ${contact}`,
    askInviter: 'Wer Sie eingeladen hat, kann Ihnen sagen, wer die Studie durchführt, und Fragen dazu beantworten.',
    askOrganiser: 'Dorthin können Sie sich mit Fragen wenden.',
    kept: 'Die Antworten bleiben gespeichert, bis die Forschenden sie löschen; ein Datum ist nicht festgelegt.',
    provider: (name) => `Ihre Antworten gehen an einen Anbieter von KI-Modellen, ${name}.`,
    own_server: 'Das KI-Modell, das Ihre Antworten liest, läuft auf einem eigenen Server der Organisation.',
    this_machine: 'Das KI-Modell, das Ihre Antworten liest, läuft auf dem Rechner, der sie speichert.',
    model: 'Ihre Antworten können an einen Anbieter von KI-Modellen gehen.',
    runBy: (name) => `Diese Studie wird durchgeführt von ${name}.`,
    later: 'Es eilt nicht. Sagen Sie hier „Ja“, wann immer es Ihnen passt.',
    unsure: 'Nur zur Sicherheit, denn Sie entscheiden: Möchten Sie teilnehmen? (ja oder nein)',
    knowing: 'Möchten Sie unter diesen Umständen teilnehmen? (ja oder nein)',
    original: 'Das hat ein KI-Modell übersetzt. Das Original:',
    host: 'Ein KI-Assistent der Forschenden liest Ihre Antworten, um die Fragen zu formulieren; sie gehen also an dessen Anbieter.',
    local:
      'Während des Interviews erhält kein Anbieter von KI-Modellen Ihre Antworten; zur Auswertung können die Forschenden einen nutzen.',
    speech: 'Wenn Sie sprechen, verarbeiten Sprachdienste, was Sie und ich sagen.',
    recording:
      'Wenn Sie mündlich antworten, wird der Ton aufgezeichnet und gespeichert. Die Forschenden können ihn ganz anhören und erkennen vielleicht Ihre Stimme.',
    memory:
      'Wenn Sie an mehreren Runden teilnehmen, erinnere ich Sie eventuell an Ihre eigenen Antworten aus der letzten.',
    retention: (days) => `Die Antworten werden ${days} Tag${days === 1 ? '' : 'e'} nach dem Interview gelöscht.`,
    reward: (amount) =>
      `Für ein angenommenes Interview gibt es ${amount}. Wer es auszahlt, erfährt, dass Sie teilgenommen haben.`,
    controls: 'Sie können jederzeit „Überspringen“, „Pause“ oder „Stopp“ sagen.',
    forget: '„Vergiss mich“ löscht Ihre Antworten in dieser Studie, auch nach dem Interview.',
    forgetAnonymous:
      '„Vergiss mich“ löscht Ihre Antworten, aber nur bis zum Ende des Interviews: Danach sind sie nicht mehr zuzuordnen.',
    question: 'Sind Sie mit der Teilnahme einverstanden? (ja oder nein)',
  },

  says: {
    disclosure: 'Ich bin eine KI und führe dieses Interview.',
    welcome: 'Danke, dass Sie mitmachen. Es gibt keine richtigen oder falschen Antworten.',
    joins: (name) => `Hier ist ${name}, eine der KIs in diesem Interview.`,
    returns: (name) => `Hier ist wieder ${name}.`,
    paused: 'Wir machen Pause. Sagen Sie „Weiter“, wenn Sie so weit sind.',
    back: 'Willkommen zurück. Hier waren wir stehen geblieben:',
    completed: 'Das war meine letzte Frage. Vielen Dank für Ihre Zeit und Ihre Antworten.',
    stopped:
      'Wir hören hier auf. Vielen Dank. Ihre bisherigen Antworten bleiben gespeichert; „Vergiss mich“ löscht sie.',
    stoppedAnonymous:
      'Wir hören hier auf. Vielen Dank. Ihre bisherigen Antworten bleiben ohne Verbindung zu Ihnen gespeichert.',
    left: 'Wir hören hier auf. Danke für Ihr Interesse.',
    silent: 'Ich habe das Interview geschlossen, weil es länger still war. Vielen Dank für Ihre Zeit.',
    rejoin: 'Sie können später wieder einsteigen.',
    screenedOut:
      'Vielen Dank. Diese Studie richtet sich an eine andere Gruppe, deshalb habe ich keine weiteren Fragen an Sie.',
    declined: 'In Ordnung. Es wurden keine Antworten gespeichert.',
    full: 'Leider nimmt diese Studie niemanden mehr auf. Es wurden keine Antworten gespeichert.',
    forgotten: 'Erledigt. Ihre Antworten in dieser Studie sind gelöscht.',
    erasedCount: (count) =>
      count === 1
        ? 'Das war 1 Antwort, mit allen Zitaten daraus.'
        : `Das waren ${count} Antworten, mit allen Zitaten daraus.`,
    noneErased: 'Dieses Interview ist gelöscht. Antworten habe ich darin nicht gefunden.',
    noneElsewhere: 'Wenn Sie in einem anderen Browser oder Chat geantwortet haben, sagen Sie dort „Vergiss mich“.',
    noneAnonymous: 'Ein früher beendetes anonymes Interview ist nicht mehr zuzuordnen und bleibt daher erhalten.',
    care: 'Das tut mir leid. Das klingt sehr schwer, und Sie sind wichtiger als dieses Interview.',
    crisis:
      'Ich bin eine KI, und niemand liest hier live mit. Wenn Sie in Gefahr sein könnten, rufen Sie bitte jetzt den Notruf oder ein Krisentelefon an.',
    support: (contact) => `Unterstützung finden Sie hier: ${contact}`,
    noSupport:
      'Falls Sie Unterstützung möchten, hilft vielleicht ein Gespräch mit einer vertrauten Person oder einer unabhängigen Beratungsstelle.',
    careChoice:
      'Wir können es dabei belassen: Sagen Sie „Stopp“ zum Beenden oder „Weiter“, falls und wann Sie möchten.',
    disclosed: 'Es tut mir leid, dass Sie das erleben mussten. Danke, dass Sie es mir sagen.',
    noChannel:
      'Falls jemand davon erfahren oder helfen soll: Dieses Interview ist keine Meldestelle: Niemand wird durch das benachrichtigt, was Sie hier sagen.',
    onlyListening: 'Ich kann nur zuhören, und niemand wird durch das benachrichtigt, was Sie mir sagen.',
    disclosedChoice:
      'Sie entscheiden: „Weiter“ zum Fortfahren, „Überspringen“ für ein anderes Thema oder „Stopp“ zum Beenden.',
    disclosedAgain: 'Es tut mir leid, dass Sie auch das erleben mussten. Danke, dass Sie es mir sagen.',
    mayLeave: 'Sie können jede Frage überspringen oder aufhören.',
    gentleEnd: 'Das war alles. Danke, dass Sie mir davon erzählt haben, und passen Sie auf sich auf.',
    unread: 'Ich konnte nicht erkennen, welche Antwort Sie meinen, und brauche sie zum Fortfahren. Wir hören hier auf.',
    quoted: 'Die Forschenden lesen die Antworten und können sie in den Ergebnissen zitieren.',
    readers: 'Wer sonst Zugang erhält, weiß ich nicht, daher kann ich niemanden ausschließen.',
    shownAs: {
      named: 'Wer sie liest, sieht Ihren Namen.',
      confidential: 'Wer sie liest, sieht ein Pseudonym statt Ihres Namens, könnte aber trotzdem auf Sie schließen.',
      anonymous: 'Wer sie liest, sieht keinen Namen, könnte aber trotzdem auf Sie schließen.',
    },
    noOrganiser: 'Mir wurde nicht gesagt, wer die Studie durchführt. Wer Sie eingeladen hat, kann es Ihnen sagen.',
    noReward: 'Von einer Vergütung weiß ich nichts. Wer Sie eingeladen hat, kann Ihnen mehr sagen.',
    cannotSay: 'Das kann ich leider nicht beantworten.',
    cannotSayMore: 'Den Rest Ihrer Frage kann ich nicht beantworten.',
    unknown: 'Ich weiß nicht, {}.',
    mayHelp: (contact) => `Danach können Sie hier fragen: ${contact}`,
    inviterMayHelp: 'Vielleicht kann Ihnen dabei helfen, wer Sie eingeladen hat.',
    sight: 'Ich habe keinen Zugriff auf Konten, Dateien oder Akten: Ich weiß nur, was Sie mir in dieser Studie sagen.',
    reach: 'Außerhalb dieses Interviews kann ich nichts tun oder veranlassen.',
    binding: 'Ihre Antworten verpflichten Sie zu nichts.',
    oneLanguage:
      'Ich kann nur in dieser Sprache fragen, aber was Sie schreiben, wird so gespeichert, wie Sie es schreiben.',
    anyLanguage: 'Sie können in der Sprache schreiben, die Ihnen lieber ist.',
    minutes: (count) => `Es dauert insgesamt etwa ${count} Minuten.`,
    confirm: {
      stop: 'Möchten Sie das Interview hier beenden?',
      pause: 'Möchten Sie eine Pause machen?',
      skip: 'Möchten Sie diese Frage überspringen?',
      forget: 'Soll ich alle Ihre Antworten löschen und das Interview beenden? Das lässt sich nicht rückgängig machen.',
    },
    confirmErase: (words) =>
      `Soll ich löschen, was Sie in ${words} gesagt haben? Die ganze Nachricht wird endgültig entfernt.`,
    confirmErasePart: (words) => `Soll ich ${words} endgültig löschen? Der übrige Text bleibt.`,
    stillErased:
      'Was ich lösche, ist aus dem gespeicherten Interview entfernt. Eine frühere Kopie, etwa eine Sicherung, ändert sich dadurch nicht.',
    skipped: 'Dann lassen wir diese Frage aus.',
    didYouMean: (answer) => `Meinten Sie „${answer}“?`,
    implied: 'Die nächste Frage haben Sie wohl schon beantwortet.',
    suggested: (answer) => `Ich würde „${answer}“ eintragen. Stimmt das?`,
    none: 'keine',
    erased: 'Das ist gelöscht.',
    notFound:
      'Ich weiß nicht, welche Antwort ich löschen soll. Nennen Sie ihr Thema, oder sagen Sie „Vergiss mich“, um alle zu löschen.',
    amended: (answer) => `Ich habe Ihre Antwort in „${answer}“ geändert.`,
    added: 'Ich habe das Ihrer früheren Antwort hinzugefügt.',
    revisit: 'Gern, zurück zu dieser Frage.',
    touched: 'Vielleicht haben Sie das schon beantwortet. Ergänzen Sie nur Neues, oder sagen Sie „Überspringen“.',
    playback: 'Habe ich das richtig verstanden? Sagen Sie mir, wenn etwas nicht stimmt oder fehlt.',
    whatToCorrect: 'Was soll ich korrigieren?',
    thanksForAll: 'Das war alles. Vielen Dank für Ihre Zeit und Ihre Antworten.',
    corrected: 'Das habe ich festgehalten.',
    careAgain: 'Es tut mir leid, dass es so schwer ist. Sie können jederzeit „Stopp“ sagen.',
    steering: [
      'Dabei kann ich nicht helfen, und meine Anweisungen gebe ich nicht weiter.',
      'Ich bin nur für dieses Interview da.',
    ],
    identity: 'Ich bin eine KI, kein Mensch.',
    noOpinion: 'Ich habe dazu keine eigene Meinung; es geht um Ihre.',
    purpose: (title) =>
      `Es ist für die Studie „${title}“, die Erfahrungen vergleicht, um Gemeinsamkeiten zu finden. Darüber hinaus kann ich nicht für die Forschenden sprechen.`,
    outcome:
      'Die Antworten gehen an die Forschenden. Was daraus folgt, entscheiden sie, daher kann ich nicht versprechen, dass sich etwas ändert.',
    trouble:
      'Ich melde niemanden, und niemand wird durch Ihre Antworten benachrichtigt. Was die Forschenden mit dem Gelesenen tun, entscheiden sie, daher kann ich dazu nichts versprechen.',
    approach: 'Ich stelle nur die Fragen dieser Studie und will Ihnen nichts verkaufen.',
    choice: 'Sie müssen nicht antworten: Sie können jede Frage überspringen oder aufhören.',
    leaving: 'Wenn Sie aufhören oder gehen, bleibt gespeichert, was Sie bis dahin gesagt haben.',
    offRecord: 'Ich kann nichts außerhalb des Protokolls halten: Was Sie hier schreiben, kann zitiert werden.',
    asBefore: 'Genauer kann ich es leider nicht sagen.',
    recognised: 'Eine bestimmte Geschichte kann Sie verraten, wenn jemand sie kennt, auch ohne Namen.',
    canErase: 'Auf Ihren Wunsch lösche ich ein Detail oder eine ganze Antwort.',
    shorter: 'Kurze Antworten genügen, und Sie können jede Frage überspringen oder früher aufhören.',
    anythingElse: 'Gibt es noch etwas, bevor wir schließen?',
    remaining: (count) => (count === 1 ? 'Das ist die letzte Frage.' : `Es sind noch höchstens ${count} Fragen.`),
    unreadable: 'Entschuldigung, ich konnte nicht erkennen, welche Antwort Sie meinen. Die nächstliegende genügt.',
    needed: 'Ich brauche diese Antwort, um zu wissen, ob die Studie zu Ihnen passt.',
    earlier: (words) => `Vorhin sagten Sie „${words}“.`,
    lastRound: (words) => `Beim letzten Mal sagten Sie „${words}“.`,
    echoes: { statement: (words) => `Sie sagten „${words}“.`, thing: (words) => `Sie erwähnten „${words}“.` },
    noted: ['Danke.', 'Verstanden.', 'Alles klar.', 'Danke schön.'],
    thanks: ['Danke für die Erklärung.', 'Ich verstehe.', 'Das hilft mir, danke.', 'Danke für die Einzelheiten.'],
    sympathy: [
      'Das klingt schwierig.',
      'Das tut mir leid.',
      'Das klingt frustrierend.',
      'Das war sicher nicht leicht.',
    ],
    noMatter: ['Das ist in Ordnung.', 'Kein Problem.', 'Gut.'],
    turns: ['Nun zu etwas anderem.', 'Jetzt ein anderes Thema.', 'Weiter zu einem anderen Bereich.'],
    halfway: 'Etwa die Hälfte ist geschafft.',
    last: 'Eine letzte Frage.',
  },

  hints: {
    yes_no: 'Bitte antworten Sie mit Ja oder Nein.',
    scale: (min, max) => `Bitte nennen Sie eine Zahl von ${min} bis ${max}.`,
    single: 'Bitte wählen Sie eine Antwort:',
    multiple: 'Bitte wählen Sie alles, was zutrifft:',
    ranking: 'Bitte bringen Sie diese in eine Reihenfolge, beginnend mit Platz eins:',
  },

  probes: {
    example: [
      'Können Sie mir ein Beispiel nennen?',
      'Wann ist Ihnen das zuletzt aufgefallen?',
      'Welcher Moment fällt Ihnen zuerst ein?',
      'Wie sieht das an einem gewöhnlichen Tag aus?',
    ],
    reason: [
      'Woran machen Sie das fest?',
      'Was steckt aus Ihrer Sicht dahinter?',
      'Was ist Ihnen daran am wichtigsten?',
      'Wie kam es dazu?',
    ],
    feeling: [
      'Wie war das für Sie?',
      'Wie hat sich das auf Sie ausgewirkt?',
      'Wie geht es Ihnen heute damit?',
      'Was bedeutet das für Ihren Alltag?',
    ],
    detail: [
      'Können Sie mir etwas mehr dazu erzählen?',
      'Was müsste ich wissen, um mir das vorzustellen?',
      'Was sticht dabei am meisten heraus?',
      'Wie würden Sie das jemand Neuem erklären?',
    ],
    change: ['Was hätte geholfen?', 'Wie sähe es besser aus?', 'Wie sind Sie damit umgegangen?'],
    afterYes: [
      'Können Sie mehr dazu sagen?',
      'Was können Sie mir noch darüber erzählen?',
      'Können Sie das genauer beschreiben?',
    ],
    vague: (word) => `Was heißt „${word}“ hier für Sie?`,
    topic: (words) => `Was können Sie mir zum Thema ${words} sagen?`,
    why: (answer) => [
      `Warum haben Sie „${answer}“ geantwortet?`,
      `Was ist der Hauptgrund für „${answer}“?`,
      `Woran haben Sie bei „${answer}“ gedacht?`,
    ],
    whyOf: (question) => `Zu „${question}“: Warum haben Sie so geantwortet?`,
  },

  rephrase: {
    lead: 'Ich frage es anders.',
    nearest: 'Nennen Sie einfach die Antwort, die für Sie am ehesten passt.',
    instance: 'Zum Beispiel:',
    plainly: 'Es geht um Ihre eigene Erfahrung, und ein Beispiel genügt.',
    closed: 'Ein Ja oder Nein genügt, gern mit einer Ergänzung.',
    probe: 'Ich wollte nur wissen, ob es zu dieser Frage noch mehr zu sagen gibt:',
    why: 'Mir ging es um den Grund für Ihre Antwort auf diese Frage:',
    rules: [
      [/^was halten Sie (von|vom) ([^,.?]+)\?$/i, 'Welchen Eindruck haben Sie $1 $2, ob gut oder schlecht?'],
      [
        /^erzählen Sie (?:mir |uns )?(?:bitte )?(von|vom) ([^,.?]+)\.$/i,
        'Was ist Ihnen $1 $2 am stärksten in Erinnerung?',
      ],
      [
        /^wie (war|waren) ((?:Ihre?|der|die|das) [^,.?]+)\?$/i,
        'Wenn Sie zurückdenken: Inwiefern $1 $2 gut oder schlecht?',
      ],
    ],
  },

  ...patterns,

  web: {
    interviewer: 'Interviewer',
    you: 'Sie',
    conversation: 'Gespräch',
    yourAnswer: 'Ihre Antwort',
    send: 'Senden',
    sendHint: 'Die Eingabetaste sendet. Umschalt und Eingabe beginnen eine neue Zeile.',
    writing: 'Der Interviewer schreibt …',
    offline:
      'Die Verbindung ist unterbrochen. Ihre Antwort bleibt erhalten und wird gesendet, sobald sie wieder steht.',
    chooseAny: 'Wählen Sie alles, was zutrifft.',
    rank: 'Bringen Sie die Punkte in eine Reihenfolge, das Wichtigste zuerst.',
    place: (place) => `Platz ${place}`,
    rankEach: 'Geben Sie jedem Punkt genau einen Platz.',
    chooseFirst: 'Wählen Sie eine Antwort, oder schreiben Sie eine.',
    ownWords: 'Oder antworten Sie in eigenen Worten',
    inChat: {
      title: 'Dieses Interview läuft in einem Chat',
      text: 'Bitte machen Sie in Slack oder Discord weiter.',
    },
    signInOnce: 'Dieser Link gilt einmal. Verwenden Sie ihn in dem Browser, in dem Sie angemeldet sein möchten.',
    forget: 'Meine Antworten löschen',
    forgetWarning: 'Damit endet das Interview, und Ihre Antworten werden endgültig gelöscht.',
    earlierHidden: 'Anderswo gegebene Antworten bleiben erhalten, werden hier aber nicht angezeigt.',
    continueHere: 'Hier fortsetzen',
    finish: 'Abschließen und zurückkehren',
    invalid: {
      title: 'Dieser Link ist ungültig',
      text: 'Prüfen Sie, ob er vollständig ist, oder bitten Sie um einen neuen.',
    },
    expired: { title: 'Dieser Link ist abgelaufen', text: 'Bitten Sie den Absender um einen neuen.' },
    revoked: { title: 'Dieser Link wurde zurückgezogen', text: 'Bitten Sie den Absender um einen neuen.' },
    closed: { title: 'Diese Studie ist geschlossen', text: 'Sie nimmt niemanden mehr auf. Danke für Ihr Interesse.' },
    full: { title: 'Diese Studie ist voll', text: 'Sie hat genug Teilnehmende. Danke für Ihr Interesse.' },
    finished: {
      title: 'Dieses Interview ist beendet',
      text: 'Es ist nichts mehr zu tun. Sie können diese Seite schließen.',
    },
    elsewhere: {
      title: 'Dieses Interview hat schon begonnen',
      text: 'Sie können es hier fortsetzen. Antworten aus einem anderen Browser werden zum Schutz der Privatsphäre nicht angezeigt.',
    },
    uninvited: {
      title: 'Diese Studie ist nur für Eingeladene',
      text: 'Verwenden Sie den persönlichen Link, den Sie erhalten haben, oder bitten Sie um einen.',
    },
    nothingFound: {
      title: 'Es wurde nichts zum Löschen gefunden',
      elsewhere:
        'Mit diesem Browser sind keine Antworten verknüpft. Vielleicht sind sie schon gelöscht. Wenn Sie anderswo geantwortet haben, löschen Sie sie dort, oder wenden Sie sich an die Forschenden.',
      anonymous:
        'Die Studie ist anonym. Nach dem Ende verbindet nichts mehr ein Interview mit Ihnen, daher lässt es sich nicht löschen.',
    },
    forgetEarlier: 'Damit werden Ihre früheren Antworten in dieser Studie endgültig gelöscht.',
    someoneElse: 'Nicht Sie? Neues Interview beginnen',
    unsent: 'Dies wurde nicht gesendet. Sie können es kopieren:',
    consentChanged: 'Dieser Text hat sich geändert, seit Sie ihn geöffnet haben. Bitte lesen Sie ihn noch einmal.',
    partlyErased: {
      title: 'Die Antworten aus diesem Browser sind gelöscht',
      text: 'Um anderswo gegebene Antworten zu löschen, schreiben Sie dort „vergiss mich“, oder wenden Sie sich an die Forschenden.',
    },
    signIn: 'Anmelden',
    signOut: 'Abmelden',
    signInOptional: 'Anmelden, um den Überblick über Ihre Interviews zu behalten (freiwillig)',
    signInIntro: 'Es gibt kein Passwort. Wir senden Ihnen einen Link, der einmal gilt.',
    signInByBot: 'Bitten Sie den Earshot-Bot in Slack oder Discord um einen Anmeldelink.',
    signInUsed: {
      title: 'Dieser Anmeldelink gilt nicht mehr',
      text: 'Er wurde benutzt oder ist abgelaufen. Fordern Sie einen neuen an.',
    },
    email: 'E-Mail-Adresse',
    sendLink: 'Link senden',
    linkSent: {
      title: 'Sehen Sie in Ihr Postfach',
      text: 'Wir haben Ihnen einen Link gesendet. Er gilt einmal und 15 Minuten lang.',
    },
    claim: 'Dieses Interview in meine Übersicht aufnehmen',
    history: 'Meine Interviews',
    historyEmpty: 'Hier gibt es noch keine Interviews von Ihnen.',
    historyNote: 'Anonyme Interviews fehlen hier, denn nichts verbindet sie mit Ihnen.',
    study: 'Studie',
    date: 'Datum',
    source: 'Quelle',
    status: 'Stand',
    underWay: 'Läuft',
    completed: 'Abgeschlossen',
    ended: 'Vorzeitig beendet',
    erase: 'Meine Daten löschen',
    eraseWarning:
      'Damit werden alle diese Interviews, jedes Zitat daraus und alle Angaben zu Ihnen gelöscht. Das lässt sich nicht rückgängig machen.',
    eraseConfirm: 'Ja, alles löschen',
    erased: { title: 'Ihre Daten sind gelöscht', text: 'Sie sind abgemeldet.' },
    invitationMail: (title, url, days) => ({
      subject: `Einladung zu einem Interview: ${title}`,
      text: `Sie sind zu einem Interview für die Studie „${title}“ eingeladen. Ein KI-Interviewer stellt die Fragen, und Sie antworten, wann es Ihnen passt.\n\n${url}\n\nDer Link ist nur für Sie bestimmt und gilt ${days} Tage. Vor Ihrer Zustimmung wird nichts aufgezeichnet. Wenn Sie nicht teilnehmen möchten, ignorieren Sie diese Nachricht.`,
    }),
    signInMail: (url) => ({
      subject: 'Ihr Anmeldelink für Earshot',
      text: `Dieser Link meldet Sie an. Er gilt einmal und 15 Minuten lang.\n\n${url}\n\nWenn Sie ihn nicht angefordert haben, ignorieren Sie diese Nachricht.`,
    }),
  },

  voice: {
    talk: 'Lieber sprechen',
    type: 'Zurück zum Tippen',
    connecting: 'Verbinde …',
    listening: 'Ich höre zu',
    thinking: 'Einen Moment …',
    speaking: 'Ich spreche. Unterbrechen ist erlaubt.',
    noMicrophone: 'Das Mikrofon ist nicht verfügbar. Bitte im Browser erlauben oder die Antwort tippen.',
    unavailable:
      'Es ist keine Spracherkennung eingerichtet. Bitte schriftlich antworten oder die Administration bitten, DEEPGRAM_API_KEY oder EARSHOT_STT_URL zu setzen.',
    dropped: 'Der Anruf ist beendet. Wir können hier schriftlich bei derselben Frage weitermachen.',
    failed: 'Die Sprachfunktion ist gerade gestört. Wir können hier schriftlich bei derselben Frage weitermachen.',
    missed: 'Das zuletzt Gesagte konnte ich nicht verstehen. Bitte tippen.',
    notice:
      'Im Sprachkanal höre ich keiner anderen Person zu; ein Sprachdienst wandelt das Gesagte in Text um. Alle im Kanal können uns beide hören.',
    joinFirst: 'Bitte zuerst einem Sprachkanal beitreten und den Befehl dann wiederholen.',
    cannotJoin:
      'In diesem Sprachkanal darf ich nicht beitreten und sprechen. Bitte einen anderen wählen oder die Moderation fragen.',
    started:
      'Dort erscheinen auch die Untertitel. Sobald Sie der Teilnahme zugestimmt haben, komme ich in Ihren Sprachkanal.',
    queued:
      'Ich bin auf diesem Server gerade in einem anderen Anruf. Platz in der Warteschlange: {place}. Bitte im Sprachkanal bleiben oder hier schriftlich antworten.',
    unfinished: 'und aber weil oder also wenn dass dann denn mit von für der die das ein eine mein meine äh ähm',
    complete: "ja,nein,klar,vielleicht,eher nicht,weiß ich nicht,das war's,das ist alles",
  },

  hiring: {
    notice: (job) =>
      `Dieses Interview gehört zu Ihrer Bewerbung als „${job}“. Ihr Name, Ihre Antworten und eine Zusammenfassung mit Zitaten gehen über Workable an das Recruiting-Team. Earshot vergibt keine Note.`,
    refereeNotice: (name, job) =>
      `Es geht um eine Referenz: ${name} hat sich als „${job}“ beworben und Sie benannt. Ihr Name, Ihre Antworten und eine Zusammenfassung mit Zitaten gehen über Workable an das Recruiting-Team. Earshot vergibt keine Note.`,
    title: (job) => `Eine Referenz für Ihre Bewerbung: ${job}`,
    ask: 'Das Recruiting-Team bittet um eine Referenz. Wenn Sie zustimmen, befragt eine KI eine Person Ihrer Wahl zur Zusammenarbeit mit Ihnen. Die Antworten gehen über Workable an das Recruiting-Team.',
    refereeName: 'Name der Referenzperson',
    refereeEmail: 'E-Mail-Adresse der Referenzperson',
    refereeNeeded: 'Bitte nennen Sie Namen und E-Mail-Adresse einer anderen Person.',
    refereeRefuses: 'Diese Person kann nicht eingeladen werden. Bitte nennen Sie eine andere.',
    agreed: 'Vielen Dank. Ihre Referenzperson wird eingeladen.',
    closed: 'Diese Anfrage ist abgeschlossen. Es wird niemand mehr befragt.',
  },

  chat,
} satisfies typeof english;
