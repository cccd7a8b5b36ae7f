import { wordSet } from '../words.js';
import { type Lexicon, valences } from './lexicon.js';

const valence = valences({
  3: `ausgezeichnet begeistert fantastisch genial glücklich großartig hervorragend klasse lieb perfekt prima spitze super
    toll traumhaft wunderbar wunderschön`,
  2: `angenehm attraktiv bequem besser dankbar entspannt erfolg erfolgreich erleichter freu freude freundlich gefäll gefiel
    geholfen gelungen gemütlich gut günstig herzlich hilf hilfreich hilfsbereit kompetent lob motiviert nett nützlich
    positiv praktisch pünktlich reibungslos sauber schön sinnvoll spaß stolz übersichtlich unkompliziert unterstütz
    unterstützung verständlich vorteil wertschätzung wertvoll willkommen wohl zufrieden zuverlässig`,
  1: 'funktionier gern klapp klar ruhig schnell sicher vertrauen',
  '-1': 'eng kaum leider schmal schwer spät warte',
  '-2': `angst anstrengend ärger ärgerlich belastend belastung blockier chaos chaotisch dreckig druck enttäusch enttäuschung
    fehl fehlend fehler frust frustrier frustrierend gefahr gefährde gefährdung gefährlich gestresst kaputt kompliziert
    konflikt langsam langweilig lärm lästig mangel mangelhaft mühsam nachteil negativ nerv nervig problem problematisch
    rücksichtslos schade schlecht schwierig sinnlos sorge stau stör stress stressig teuer überforder überfüllt überlaste
    umständlich unangenehm unfair unfall unfälle unfreundlich unklar unmöglich unnötig unsicher unübersichtlich
    unzufrieden unzureichend unzuverlässig veraltet verwirrend zugeparkt`,
  '-3': `furchtbar grauenhaft hass katastrophal katastrophe lebensgefährlich miserabel schlimm schrecklich unerträglich
    unzumutbar wütend zumutung`,
});
const endings = ['', 'e', 'n', 't', 'en', 'er', 'es', 'em', 'te', 'ten', 'ere', 'eren'];

const common =
  wordSet(`ab aber alle allem allen aller allerdings alles als also am an andere anderen anderer anderes ans auch auf
    aufs aus außerdem äh ähm bei beide beiden beim bereits besonders bin bis bisschen bist bitte bzw ca da dabei dadurch
    dafür dagegen daher damit danach dann daran darauf darf darin darum das dass daß davon dazu dein dem den denen denke
    denn der deren des deshalb dessen deswegen deutlich dich die dies diese diesem diesen dieser dieses dir doch dort du
    durch dürfen eben eher eigentlich ein eine einem einen einer eines einfach einige einigen einmal er erst es etc etwa
    etwas euch fast finde für gab ganz ganze ganzen gar geben geht gehen gegen gemacht genau gerade gewesen ggf gibt ging
    glaube gleich hab habe haben halt hast hat hatte hatten hätte hätten her hier hin hinter ich ihm ihn ihnen ihr ihre
    ihrem ihren ihrer im immer in ins insbesondere irgendwie ist ja je jede jedem jeden jeder jedes jedoch jemand jetzt
    kann kein keine keinem keinen keiner kam kommen kommt konnte konnten können könnte könnten lassen lässt machen macht
    mal man manchmal mehr mein meine meinem meinen meiner meist mich mir mit möchte möglich muss müssen musste müsste
    müssten na nach natürlich neben nein nicht nichts nie niemand noch nun nur ob obwohl oder oft ohne okay paar quasi
    sagen schon sehr sei sein seine seinem seinen seiner seit selbst sich sie sind so sodass sogar soll sollen sollte
    sollten somit sondern sonst sowie teilweise trotzdem um und uns unser unsere unserem unseren unserer unter usw über
    überhaupt viel viele vielen vieles vielleicht vom von vor wann war waren warum was während wäre wären weg wegen weil
    weiter weitere welche wenig weniger wenn wer werde werden wie wieder will wir wird wirklich wo wollen worden wurde
    wurden würde würden ziemlich zu zudem zum zumindest zur zwar zwischen`);

function scoreOf(word: string): number {
  for (const ending of endings) {
    const score = word.endsWith(ending) ? valence.get(word.slice(0, word.length - ending.length)) : undefined;
    if (score) return score;
  }
  return 0;
}

export const german: Lexicon = {
  grammar: common,
  common,
  pleasantries:
    wordSet(`hallo hi moin guten morgen tag abend danke dank tschüss klingt bereit los anfangen starten gerne
    gern frage fragen ok klar stimmt passt richtig gespräch interview hinzuzufügen grüße gruß freundlichen geehrte damen
    herren`),
  vague:
    wordSet(`zeit leute menschen teil fall beispiel art ende seite tag tage tagen woche wochen monat jahr jahre jahren
    stelle stellen bereich richtung situation möglichkeit frage grund sache dinge meinung höhe vorschlag idee mensch richtungen situationen bereiche str`),
  negations: wordSet('nicht nichts nie niemals kein keine keinen keinem keiner ohne weniger weder'),
  supposes: /(?<!\p{L})(?:wenn|falls|wären?|würden?|könnten?|sollten?|hoffentlich|damit)(?!\p{L})/iu,
  turns: wordSet('aber jedoch allerdings'),
  valence: scoreOf,
  judges: (word) => Math.abs(scoreOf(word)) > 1 && !/^(?:besser|gut|problem|stau|unf[aä]ll|fehler)/.test(word),
  filler:
    /^(?:(?:(?:ja|also|naja|na ja|okay|ok|hallo|danke|genau|nun|ehrlich gesagt)[,!.:]+|(?:äh+m*|h+m+)[,.]*)\s+){1,8}/i,
  continues:
    /^(?:das (?:ist|war|hat|macht|wäre|würde|führt)|dies|dadurch|deshalb|daher|dann|dabei|dort|so|sie|er|weil|sonst)\s/i,
  asksForChange: /ändern|verbessern|besser machen|hätte geholfen/i,
  housekeeping:
    /sind sie bereit|bist du bereit|können wir (?:anfangen|starten|beginnen)|bevor wir (?:anfangen|beginnen)/i,
};
