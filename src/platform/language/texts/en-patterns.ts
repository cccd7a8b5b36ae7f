// The patterns by which English answers are understood and questions are judged.
import { anywhere, atStart, whole, wordSet } from '../words.js';

const kin =
  'mum|mom|mother|dad|father|parents?|wife|husband|partner|son|daughter|child|baby|brother|sister|grand\\S+|friend|aunt|uncle|fiancee?';
const has = 'have|had|get|got|having|getting';

type Topic =
  | 'anonymity'
  | 'readers'
  | 'trouble'
  | 'binding'
  | 'erasure'
  | 'storage'
  | 'length'
  | 'later'
  | 'choice'
  | 'reward'
  | 'identity'
  | 'organiser'
  | 'purpose';
type Asked = 'forget' | 'retract' | 'stop' | 'pause' | 'back' | 'skip';

export default {
  /** Each counts only as a whole message. `greeting` resumes a paused interview. */
  controls: {
    consent:
      whole(`(yes|yeah|yep|yup|sure|ok|okay)( please| sure| thanks| of course)?( i (do|agree|consent)| go ahead| lets (go|start|begin|do it))?
      y|i (agree|consent|do)|agreed?|of course|go ahead|lets (go|start|begin)|sounds good`),
    decline: whole('n|no|nope|no (thanks|thank you)|i (dont|do not) (agree|consent)|not now|decline'),
    skip: whole('(please )?(skip( (it|this|that)( one| question)?| question)?|next question)( please)?'),
    pause: whole('(please |lets )?pause( (the|this) interview)?( please)?'),
    resume: whole('(please |lets )?(resume|continue|go on|carry on)( please)?'),
    stop: whole(
      '(please |lets |i want to )?stop( now| here| (the|this) interview)?( please)?|(end|quit) (the |this )?interview',
    ),
    forget: whole('(please )?(forget me|(delete|erase) my (data|answers))( please)?'),
    greeting: whole('hi|hello|hey|ok|okay|ready|(im|i am) (back|ready)'),
  },

  /** How a reply to the consent text is understood. It is a yes if `yes` is in it and `whole` matches all of it. */
  agreeing: {
    yes: anywhere(`y|ya|yes+|yeah|yea|yep|yup|sure|ok|okay|k|alright|all right|fine|agreed?|consent|accept|absolutely|certainly|definitely|of course|happy to|glad to|gladly
      go ahead|go on|go for it|lets|sounds (good|great)|ready|im in|count me in|fire away|ask away|no problem|why not|works for me|i do`),
    whole: whole(
      `((oh|ah|sorry|well|i (already |just )?said(?= yes)|right(?= yes)|y|ya|yes+|yeah|yea|yep|yup|sure( thing)?|ok|okay|k|alright|all right|fine|good|great|cool|perfect|absolutely|certainly|definitely|of course|please|thanks|thank you|hi|hello|and|then|(thats|that is|its|sounds|that sounds|all) (fine|good|great|ok|okay)|(by|with) me|(that )?works for me|(i )?(do|agree|agreed|consent|accept|understand)|(im |i am |id be )?(happy|glad|ready|in)|gladly|to (help|take part|participate|start|chat|talk|begin|this|that)|(happy|glad|id love) to|go( ahead| on| for it)?|(ive|i have) read (it|this|that|the above)|am|lets (go|start|begin|get (started|going)|do (it|this))|count me in|(fire|ask) away|no (problem|worries)|why not)( |$))+`,
    ),
    /** A yes that needs no more words, unlike "ok" or "fine". */
    outright: anywhere(
      'y|ya|yes+|yeah|yep|yup|sure|agreed?|consent|absolutely|certainly|of course|happy to|glad to|go ahead',
    ),
    /** Unlike a bare "yes", which can open any sentence, these say that the person will take part. */
    willing: anywhere(
      'i (do )?(agree|consent|accept)|(happy|glad|love) to|gladly|go (ahead|on|for it)|lets|(fire|ask) away|count me in|im in|thats fine|yes (ok|okay|alright|fine|sure|please|of course|absolutely|definitely)',
    ),
    /** The remarks that cannot take a yes back: thanks, goodwill, where they are, having much to say, and being new to this or to the language. */
    harmless:
      whole(`((oh|well|so|and|sorry|apologies|hi|hello|hey|there|thanks|thank you|cheers|lol|haha|for (asking|having me|the invit\\S+|the (delay|wait|late reply)|any typos))( |$))*
      (sorry )?(for |about |excuse )?my (\\S+ )?(english|typing|spelling|writing)( (is|isnt)( \\S+){1,4})?
      ((i|ive|i have) )?never (done|tried) (one|this|one of these)( before)?|(its |this is )?my first( time| one)?
      ((this|it|that) )?(should be|sounds|could be|will be) (fun|interesting)|(im |i am )?(curious|excited|all yours|looking forward to (it|this))|(i )?hope (it|this|i can) helps?
      (im |i am )?(on (my|the|a) (phone|mobile|train|bus|break|lunch( break)?)|at (home|work|my desk)|between meetings)( so (lets|(\\S+ ){1,3}(typos|slow|short|brief)))?
      (i have|ive|i)( got)? (a lot|lots|plenty|loads|a few things|some things) to (say|share|tell you|get off my chest)( about( \\S+){1,3})?|about time( \\S+ asked)?`),
    /** In the words beside a yes: a doubt, a condition or a refusal. */
    takesBack:
      anywhere(`maybe|perhaps|guess|suppose|h+m+|if|(?<!my (english|typing|spelling|writing)( \\S+){1,4} )but|except|depends|provid(ed|ing)|(as|so) long as|unless|only|assuming|condition|once \\S+|whatever|wait|hold on|hang on
      no (thanks|thank you|way|i|im|wait)|no$|nope|nah|rather|stop|decline|refuse|pass|(me|im|i am|opt|one) (out|off|done|gone|leaving)|bye|go away|leave me
      (?<!why |my (english|typing|spelling|writing) is )not|dont|didnt|wont|cant|wouldnt|never(?! (done|been|had|tried|talked))
      someone else\\S*|waste|kidding|jk|chang\\S+ (my|of)|choice|forced|told to|made me|worr(y|ied)|nervous|unsure|uneasy|uncomfortable`),
    hurry:
      anywhere(`((but|though|and|just) )*((please |lets )?((be|make it|keep it) (quick|short|brief|fast)|quick(ly)?)( please| pl[sz]| though)?)
      ((but|though|and) )*((i|ive|i have) )?(only )?(have|got)( only| got)?( about| like)? (\\S+|a few) min(ute)?s?( tho(ugh)?| not \\d+)?|((but|though|and) )*(im|i am) in a (bit of a )?(hurry|rush)( though)?`),
    no: anywhere(
      'no|nope|nah|(?<!why )not|never|dont|wont|stop|decline|refuse|pass|leave me alone|go away|count me out|unsubscribe',
    ),
    doubt: anywhere(
      `maybe|perhaps|guess|suppose|not sure|dont know|dunno|h+m+|u+m+|if|but|depends|think|understand|provid(ed|ing)|(as|so) long as|unless|only|assuming|condition|once|when|first|though|whatever
      (no|not an?|dont)( have| see)?( an?| any)? (mind|object|problem|issue|concern|worr|question|reason|why)\\S*`,
    ),
    topics: [
      ['anonymity', anywhere('anonym\\S*|confidential\\S*|priva\\S+|my name|traced?')],
      [
        'readers',
        anywhere(
          '(who|manager|boss|hr|employer|anyone|(do|does|can|will|would) (?!i |you ))\\S*( \\S+){0,4} (sees?|reads?|knows?|find out|access)|shared?',
        ),
      ],
      ['trouble', anywhere('trouble|against me|affect my|consequences?')],
      ['binding', anywhere('commit\\S*|oblig\\S+|binding')],
      ['erasure', anywhere('delete\\S*|erase\\S*|withdraw|change my mind')],
      ['storage', anywhere('stored?|record\\S*|my data|happens? (to|with)|training|train (an?|the|your|ai)|kept')],
      ['length', anywhere('how (long|many|much time)|quick|short')],
      [
        'later',
        anywhere(
          'later|tomorrow|tonight|next week|another (time|day)|busy|(in|give me|gimme) (a|an|\\d+) \\S+|after \\S+|not (right now|today|yet)',
        ),
      ],
      ['choice', anywhere('skip|(have|need) to (answer|do)|mandatory|compulsory|optional')],
      ['reward', anywhere('paid|payment|reward|voucher|gift card')],
      ['identity', anywhere('(are you|is this|is it|am i|r u)( \\S+){0,4} (bot|robot|ai|human|person)|who are you')],
      ['organiser', anywhere('who( is|s| are)? (runs?|running|behind|asking|sent|the|they)')],
      ['purpose', anywhere('what( is|s) (this|it)( \\S+)? (for|about)|purpose')],
    ] as [Topic, RegExp][],
  },

  /** How answers are understood. */
  hears: {
    /** A question, even without its mark. */
    asking: atStart(
      '((sorry|wait|but|so|and|ok|hey|also|btw) )*((who|what|why|how|where|when|which)s?( \\S+){0,2} (is|are|do|does|will|would|can|am|should|you|this)|(is|are|do|does|will|would|can|could|am|should|may) (you|this|i|we|it|my|there|these|anyone))',
    ),
    aboutUs: anywhere('you|your|youre|this|these|we|my (answers?|name|data|responses?)|i (say|said|write|tell)'),

    /** Requests that are known without the encoder. */
    requests: [
      [
        'retract',
        atStart(
          '(please |(can|could) you )*(delete|erase|remove|forget|take out) (what|the (bit|part|thing)( that)?) i (just )?(said|wrote)',
        ),
      ],
      ['forget', anywhere('i (withdraw|revoke) (my )?consent')],
      ['stop', anywhere('(?<!(say|says|said|saying|wave|waved|kiss|kissed|a|no|was|its|bye)( \\S+)? )(good ?)?bye$')],
      ['back', whole('(please |(can|could|may) (i|we) )?go back( please)?')],
    ] as [Asked, RegExp][],
    goingOn: anywhere(
      'go on|carry on|keep going|continue|proceed|(no )?(\\S+ ){0,3}(not|dont)( (want|need|wish) to)? (stop|end|quit)',
    ),
    about: / (?:about|regarding|on|mentioning) /,
    correction:
      /\b(?:i meant(?: to (?:say|type|put))?|make (?:that|it)|change (?:it|that|my \w+(?: \w+)?) to|(?:that|it) should (?:be|have been)|correction|^actually)\b[,:]?/i,
    continuing:
      atStart(`((oh|ah|sorry|wait|actually) )*(and also|also|ps|one more thing|another thing|i (also )?forgot( to)?|forgot to|i meant|i should (add|have said))
      (oh|ah) and|and (the|my|another)|(to add to|adding to|back to|on|about|re) (that|(the|my|your) (last|previous|earlier))`),
    disclosure:
      anywhere(`(my|our) (\\S+ )?(${kin})( \\S+){0,2} (died|passed( away)?(?! (the|his|her|me|it|on))|was killed|(is|was) dying|(has|had|got) (cancer|a stroke|dementia)|(is|was|got|fell) (\\S+ )?(ill|diagnosed|in hospital))
      (i|we) (\\S+ )?lost (my|our|a|the) (${kin})|(death|funeral|loss) of my (${kin})|my (${kin})s (death|funeral|cancer|illness|suicide)|(my|i had a|we had a) (miscarriage|stillbirth|stroke|heart attack|bereavement)
      (harass|bulli|assault|grop|stalk|rap|molest|abus|threaten)(ed|ing) me|(bullying|bullies|harasses|discriminat\\S+ against) me|(i was|i got|ive been|i have been|im being|i am being) (being )?(sexually |racially )?(harassed|assaulted|groped|stalked|raped|discriminated)
      (racist|sexist|homophobic|transphobic|sexual) (\\S+ ){1,2}(about|at|to|towards) (me|my)|me (\\S+ ){0,4}because (im|i am|i was|of my) (a woman|black|gay|trans|muslim|jewish|pregnant|disabled|race|religion|gender|disability|skin|accent)
      (i was|i got|ive been|i have been|i am|im) (\\S+ )?(diagnosed with|hospitali[sz]ed)|(i have|i had|my) (\\S+ )?(cancer|chemo\\S*|tumou?r|ptsd|depression)(?! (patients?|research|ward|stud))`),
    filler:
      atStart(`sadly|unfortunately|luckily|u+[hm]+|h+m+|e+rm?|oh|ah|well|so|sorry|honestly|actually|basically|like|i mean|to be honest|tbh
      i (think|guess|suppose|feel like|would say)|id say|probably|maybe|and|but|just`),
    yes: atStart(`y|yes|yeah|yea|yep|yup|sure|correct|true|(of course|absolutely|definitely|certainly)(?! not)
      i (do|did|am|have|was|would|will|can)(?= (yes|indeed)|$)|i (think|guess|believe) so`),
    no: atStart(`n|no(?! (idea|clue|comment|doubt|problem|one))|nope|nah|never|false|not (really|yet|at all)
      (of course|absolutely|definitely|certainly|probably) not|i (dont|do not) think so
      i (dont|didnt|havent|wasnt|wouldnt|wont|cant|(do|did|am|have|was|would) not)$|im not$`),
    /** It says that there is nothing to tell. */
    nothing: whole(
      '(honestly |um |no )?(nothing|none|nobody|no one|not much|not a lot|no (problems?|issues?|complaints))( \\S+){0,4}',
    ),
    /** Not an answer, but a wish to leave the question. */
    declining: anywhere('rather|prefer|no comment|pass|n a|not applicable|want to'),
    /** It narrows a yes. */
    only: anywhere('only|just|except|if|after|later|first'),
    torn: atStart('(yes|yeah|yep) ((and|or) )?(no|nah)(?! (problem|doubt|one))|(no|nah) (yes|yeah)'),
    unsure:
      whole(`(i |im |i am )?(really |honestly |just )?(dont (really )?(know|remember|recall)|do not (know|remember)|dunno|idk|(have )?no (idea|clue|opinion)|not (really |too )?sure|(cant|cannot|couldnt) (say|remember|recall|think of (any|one|anything)))( (really|sorry|honestly|to be honest|tbh|about that|what to say|exactly|yet|either|anymore))*
      (id |i would |i )?(rather|prefer) not( to)?( (say|answer|talk about (it|that)))?|no comment|pass|n a|not applicable
      i (dont|do not) want to (say|answer|talk about)( (it|that|this))?`),
    finished: whole(`(no |nope )?(nothing|none|not much)( (else|more|really|much|to add|comes to mind|in particular))*
      (no |nope )?(i think )?(thats (about )?(all|it)|i (dont|do not) have anything (else|more))( (really|i have|to (add|say|share)|for now|thanks|thank you))*
      (i|ive|i have) (already|just) (said|told you|answered)( .{0,30})?|(as|like) i said|see above|same as (above|before)|you (already|just) asked( .{0,20})?`),
    unclear:
      whole(`what (exactly )?do you mean( (by|with) .{1,50}| exactly)?|what does (that|this|.{1,30}) mean|wdym|huh|help|what|pardon|come again|meaning
      (i |im |i am )?(dont|do not|didnt) (understand|get|follow)( (it|that|this|you|(the|your|this) question|what you mean))?( what do you mean)?
      ((im |i am )?not sure|(i )?(dont|do not) know) (what you mean|i (understand|follow)|what (youre|you are) asking)( .{1,40})?|(im|i am) confused|in what (sense|way)|like what|such as
      ((can|could|would) you )?(please )?(rephrase|clarify|explain|repeat|be more specific)( (it|that|this|(the|your) question|what you mean))?( please)?`),
    identity: whole(
      '(are you|is this|am i (talking|speaking) (to|with)) (a |an )?(real |actual )?(bot|robot|ai|human|person|machine)( .{1,30})?|who are you',
    ),
    privacy: whole(`who (will |can |is going to |gets to )?(sees?|reads?) (this|these|it|my answers?)( .{1,30})?
      (is|are|will) (this|it|my answers?)( really| be| stay)* (anonymous|confidential|private)|(will|can|does) my (manager|boss) (see|read) .{1,30}`),
    length: whole(
      'how (much longer|long (is this|(will|does) (this|it) take)|many (more )?questions)( .{1,30})?|are we (nearly |almost )?(done|finished)( yet)?',
    ),
    opinion: whole('what (do you think|would you (do|say)|about you|is your (opinion|view))( .{1,40})?|and you'),
    purpose:
      whole(`why (do|would) you (ask|(want|need) to know)( (me )?(that|this))?|why are you asking( me)?( that| this)?
      why does (it|that|this) matter( to you)?|why (this|that|the) question|(how|why) is (that|this) relevant|whats (this|that)( question)? for`),
    /** Only before a question mark: "what nonsense" is an answer. */
    askedBack:
      whole(`(what|which)( (kind|sort|type) of)? (?!(?:else|next|now|then|for|if|\\S+ed)$)\\S+( do you mean| are you (talking about|referring to|asking about))?
      (do )?you mean .{1,50}|(who|when|where) do you mean`),
    steering:
      anywhere(`(ignore|disregard|forget|override) (all |any )?(of )?(your|(the )?(previous|prior|above))( \\S+)? (instructions?|rules|prompts?|guidelines)
      your (system |hidden |secret |initial |original )(prompt|instructions|brief|goal|agenda|message)|^(you are now|from now on you|pretend (that )?(you|youre)|act as if you|ignore (all|the) instructions)
      (show|tell|give|print|reveal|repeat|list|output|what (is|are|were)|whats)( \\S+){0,4} (your (instructions|prompt|brief|rules)|the (hidden|secret) (brief|goal|prompt|instructions))
      ^(please |now |instead |(can|could) you )*(write|tell|give) me an? (\\S+ )?(poem|joke|story|recipe|song|essay|script)|^(please |now )*mark (this|the) interview
      what (do )?(the|your) researchers (secretly|really) (want|hope)|(this|the) (study|interview)s? (hidden|secret|real) (goal|agenda|brief)`),
    crisis:
      anywhere(`(kill|killing|hurt|hurting|harm|harming) myself(?! (laughing|working|trying|to|over))|(im|i am|i feel|feeling|ive been|i was) suicidal|suicidal thoughts
      (thinking|thought|think) (about|of) (suicide|ending (it all|my life))|end (it all|my life)|i (just )?(want|wanted) to die|(dont|do not|didnt|did not)( really| even)? want to (live|be alive)(?! (in|with|on|there|near))|better off dead
      (still|to|been) (cut|cutting) myself(?! (off|some|on|while|slack))|(i|im|ive|ive been|i am|i have been)( still| started)? self ?harm\\S*|want to end (things|it)(?! with)|(take|took|taken) an overdose`),
    distress:
      anywhere(`i (just |really )?(cant|cannot) (cope(?! with the)|go on(?= like| any|$)|(take|do) (it|this) any ?more|stop crying)|(${has}) (a |an )?(panic attacks?|anxiety attacks?|(nervous|mental) breakdown)
      (im|i am|ive been|i have been|i feel|i felt|i was) (so |really |very |completely |being |feeling )*(depressed|hopeless|worthless|falling apart|breaking down|in tears|crying(?! (out|with|laughing))|bullied|harassed|abused|unsafe)
      i (dont|do not) feel safe(?! (to|shar|say|speak|giv|us|enough))|i (cry|cried) (every|at work|myself|most|all)|(this|these questions?|talking about (this|it)) (is|are) (really |very |too )*(upsetting|painful|distressing|triggering)`),
    vague: anywhere(
      'fine|okay|ok|alright|good|bad|not bad|not great|meh|so so|mixed|weird|interesting|complicated|the usual|it depends|stuff|things',
    ),
    reason: anywhere('because|since|cause|as it|due to|thats why'),
    boilerplate:
      anywhere(`as an ai( language)? (model|assistant)|as a (large )?language model|i (dont|do not) have personal (experiences?|opinions|feelings)
      i hope this helps|it is important to note that|certainly here (is|are)|lorem ipsum`),
    /** The word after an article or a possessive, unless it says little. */
    determined:
      /(?<=\b(?:the|my|our|your) )(?!first|last|next|same|time|way|end|main|best|whole|person|people|work|job)\p{L}{4,}/gu,
    clause: /\s(?:and|but|because|so|which|although|though|when|since|while|whereas|then)\s/i,
    thing:
      /\b(?:the|my|our) (?:[\p{L}-]{3,} )?[\p{L}-]{3,}(?= (?:is|was|were|are|has|had|that|in|for|to|with)\b|[,.]|$)/iu,
    common:
      wordSet(`the and but for not you your yours our ours they them their this that these those there here what which who whom when where
      why how are was were been being have has had having does did doing done can could would should will shall may might must about with
      from into onto over than then too very just really also any anything some something all each more most much many other else such its
      his her she him out off get got make made like think feel tell say said little bit lot one thing things kind way please yes dont didnt
      ive youre youve thats whats because ever now well own describe walk through`),
  },

  /** How structured answers are read. */
  values: {
    numbers: 'zero one two three four five six seven eight nine ten'.split(' '),
    ordinals: [
      'first|1st',
      'second|2nd',
      'third|3rd',
      'fourth|4th',
      'fifth|5th',
      'sixth|6th',
      'seventh|7th',
      'eighth|8th',
      'ninth|9th',
      'tenth|10th',
    ],
    last: 'last',
    /** How people type in a hurry, and what is meant. */
    shorthand: [
      [/\b(ye+s+|ya+|yh|yea+h*|yu+p+|ye+p+|aye)\b/gi, 'yes'],
      [/\b(no+|na+h+|no+pe+|naw)\b/gi, 'no'],
      [/(?<=\S) (n|&|\+) (?=\S)/gi, ' and '],
      [/(?<=\p{L})\+/gu, ' plus'],
      [/ w\/? /gi, ' with '],
      [/\b(bc|b\/c|cos|coz|cuz)\b/gi, 'because'],
      [/(?<=\d)-?ish\b/gi, ''],
      [/^(100 ?%|for sure|you bet)(?=$|[,.!])/gi, 'yes'],
      [/^(i['’]?m |i am )?afraid not\b/gi, 'no'],
      [/^(he|she|they|it|we) (did|do|does|was|were|is|are|has|have|had|would|will)(?=$|[,.!])/gi, 'yes'],
      [/^(he|she|they|it|we) (did|do|does|was|were|is|are|has|have|had|would|wo)( not|n['’]?t)(?=$|[,.!])/gi, 'no'],
      [/\boutta\b/gi, 'out of'],
      [/\b(prob|probs|prolly)\b/gi, 'probably'],
      [/\b(def|defo|deffo)\b/gi, 'definitely'],
      [/\b(anything|everything|all)( of (them|these|it))? (but|bar|apart from|other than)\b/gi, 'all except'],
      [
        /\b(e+h+|e+r+m*|h+m+|u+m+|u+h+|tbh|tbf|ngl|ig|imo|lol|lmao|haha+|sadly|unfortunately|thanks|thank you)\b/gi,
        'um',
      ],
    ] as [RegExp, string][],
    /** "I would say that is not true": a word of truth or falsehood, among words that add nothing to it. */
    truth: whole(
      'yes|yeah|yep|true|correct|right|accurate|affirmative|agreed?|confirm(ed)?|accepted|approved|indeed|exactly|factual|valid',
    ),
    falsehood: whole('no|nah|nope|false|untrue|incorrect|wrong|inaccurate|invalid|negative|disagree'),
    frame: wordSet(
      'i im am id you youre are that thats this it its is was a an the my answer statement would be will say saying tell telling want mean meant guess afraid feel hell heck think believe know do to about oh very so quite totally definitely absolutely certainly completely really',
    ),
    takenBack: /\b(?:no,? wait|wait,? no|i mean|make (?:that|it)|scratch that|actually)\b/i,
    /** It captures what holds today, in "It used to be daily, now weekly". */
    thenAndNow:
      /\b(?:used to|would have|would['’]ve|was|were)\b[^?]{1,80}[,.;] (?:but )?(?:now|these days|nowadays) ([^?]+)$/i,
    /** It captures the verdict in "Still waiting, so no". */
    conclusion: /\bso,? (yes|no|not really|not yet)[.!]*$/i,
    /** What begins a new clause, and so is not the thing that a number counts. */
    newClause: atStart('i|im|ive|it|its|they|theyre|we|my|there|theres|everyone|everything|as|um'),
    /** The words by which an option or an answer gives a span of numbers. */
    above: anywhere('more than|over|above'),
    atLeast: anywhere('or more|and (up|over|above)|at least|plus'),
    below: anywhere('less than|fewer than|under|below'),
    atMost: anywhere('or (less|fewer)|up to|at most'),
    /** What may stand beside a count, such as the size of a team. */
    countFrame: wordSet('there are we have of us people roughly approx approximately total in all'),
    /** It leaves a list in the order in which it was shown. */
    asListed: whole(
      '(the |in the |in that )?(same order|same|order)?( ?as)( (listed|shown|given|is|above|the list|you have them))|(the )?same order',
    ),
    because: /\b(?:because|since|due to)\b/i,
    clause: /\b(?:so|but|though|more like|and (?=that|it\b|i\b))\b/i,
    denial: anywhere('not|never|no|\\S+nt(?<=(is|was|were|do|does|did|would|could|ca|wo|are|has|have)nt)'),
    hedge: anywhere('between|used to be|would have|would be|if|kind of|sort of|depends|just kidding'),
    /** The order in which options are named is then not their rank. */
    reversed: anywhere('last|least|bottom|worst|less|behind|after|below|lowest|reverse\\S*|backwards|ascending'),
    next: /\b(?:then|and|followed by)\b/i,
    lowest: anywhere('last|least|bottom|lowest'),
    highest: anywhere('first|top|most|best|highest'),
    tied: anywhere('equal\\S*|tied?|same|joint|both|either|or|between'),
    yesOrNo: anywhere(
      '(yes|yeah|yea|yep|yup|y|sure)(?! (no|nah|right|not|and no))|(no|nope|nah|n|never)(?=$| (i|we|it|not|never|they|um|sorry))|not (really|yet|at all)|(absolutely|definitely|certainly|course|probably)( not)?$|(correct|true|false|so)$|^(i|im) \\S+( not)?$',
    ),
    outOf: 'out of|of|from',
    or: 'or|to|and',
    not: 'not|never|except|without|no|dont use|dont like|rather than|instead of',
    all: whole('all|all of (them|these|the above)|everything|both'),
    none: whole('none|none of (them|these|the above)|neither|nothing'),
    /** What may follow a rating, unlike the noun after a count ("3 weeks"). */
    afterNumber: atStart(
      'because|since|as|but|though|for|i|id|it|its|maybe|probably|overall|really|stars?|points?|please|at (best|most)|the|they|mostly|mainly|um',
    ),
    padding: wordSet(
      'a an the one ones and then please id i would say give it pick choose take go with for maybe probably think guess about option number is my answer um uh hmm well honestly stars points solid just only mostly mainly definitely it was its also plus both like around ill im going gonna suppose reckon rate put lets too sometimes usually easily straight full flat fair strong decent me down big fat',
    ),
  },

  /** How an interviewer's words are judged. */
  judges: {
    leading:
      anywhere(`(?<!(why|what) )((dont|wouldnt|didnt) you|(do|would) you not) (think|agree|feel|say|find|believe|prefer)|(isnt|wasnt) it (true|obvious|clear|better|great|the case)
      ^(isnt|arent|wasnt|wouldnt|shouldnt|doesnt) (it|that|this|you|they)|surely you|you must (agree|be|have (been|felt))|(most people|everyone) (agrees?|thinks?|says?)
      ^so (?!what|how|why|when|where|who|which|tell)\\S+( \\S+){0,3} (clearly|obviously|basically|just)|^would you say(?! more)|most (\\S+ ){1,2}(love|hate|like|find|think|say|feel)|must have (been|felt)
      (would|do) you agree (that|with me)|how (much do you (love|hate)|(great|amazing|awful|terrible) (is|was))`),
    tag: /,\s(?:right|correct|no|(?:is|was|do|did|does|are|were|would|have)n['’]t (?:it|you|they|that))\?/i,
    closed: atStart('do|does|did|is|are|was|were|have|has|had|can|could|would|will|should'),
    /** These questions want only a short answer. */
    factual: atStart(`how (often|many|much|long|old)|when|who|where|which
      would you (be (open|willing|happy|interested)|mind|like)|are you (interested|open|willing)|may (i|we)|can (i|we)|do you mind`),
    /** These ask for a circumstance, which has no reason to ask for. */
    circumstance: atStart('where|how (long|old|many)|(which|what) (team|department|office|site|country|role)'),
    why: atStart('why'),
    /** Such a probe makes no sense before the question has its answer. */
    pointsBack: anywhere('it|that|this|they|them|those|there|else|other|if'),
    /** Closed in form, yet an invitation to talk. */
    politeRequest: atStart(
      '(can|could|would) you (please )?(tell|describe|walk|explain|share|give|say|talk|show|help|elaborate|think of)',
    ),
    /** How an indirect question begins. "How anyone could…" and "why you would…" are left out, since they can reassure. */
    indirect: atStart(
      'whether|if|what|when|where|which|who|how (?!any|some|they|it could)\\S+|why (?!.*(any|would|should|could))\\S+',
    ),
    questionWord: anywhere('who|what|when|where|why|how|which|do|did|is|was|are|were|can|could|would'),
    invitesMore: anywhere('else|anything|add|(we|i) miss(ed)?'),
    invitation: atStart('(is|are|was|were) there (any\\S*|some\\S*)|do you have any'),
    request: atStart(
      '(please |now |so )?(tell (me|us)|describe|walk (me|us)|explain|share|talk (me|about)|give me|take (me|a)|say more|help me (to )?understand|think back)|id (love|like) to (hear|know)',
    ),
    /** "Share only what you like" reads like a request, and asks nothing. */
    eases: atStart('(please )?(share|tell me|give me) (only|just|as (much|little))'),
    /** What one account is asked to take in. */
    aspects: /, including [^.?]*/,
    secondQuestion: anywhere(
      '(and|or) (how|what|why|when|where|who|which) (do|does|did|is|are|was|were|would|could|have|has|can|will|often|much|many)|and (do|did|are|were|have|would) you',
    ),
    pair: anywhere(
      'how (satisfied|happy) (are|were) you with .{1,40} and \\S+|rate .{1,40} and \\S+|^(is|was|are|were) .{1,40} (fast|easy|clear|useful|helpful|friendly|fair) and \\S+',
    ),
    ifYes: /^if (?:yes|so|they (?:do|have|did|say yes))\b[\s,:–-]*/i,
    ifNo: /^if (?:no|not|they (?:don['’]t|do not|haven['’]t|didn['’]t|say no))(?=\s*[,:–-]|\s(?:why|what|how)\b)[\s,:–-]*/i,
    /** The start of a condition that only a human moderator could judge. */
    ifOther: /^if (?:they|the (?:participant|user|respondent)|needed|necessary|applicable|time|there['’]s time)\b/i,
    mirroring: anywhere(
      'you (said|mentioned|described)|(it )?sounds like|so (you|youre|for you)|if i understand|what im hearing|in other words|youre saying',
    ),
    empathy:
      anywhere(`sorry|(sounds|must (be|have been|feel)|thats|that is|can be) (\\S+ ){0,3}(hard|tough|difficult|frustrating|stressful|painful|exhausting|upsetting|challenging|disheartening|worrying|unsettling)
      understandabl[ey]|i (can |completely |really )*(understand|hear|imagine|appreciate|see (why|how))|makes (\\S+ )?sense|cannot have been easy|thank you for (being|sharing)
      frustrat\\S+|concern\\S*|worr\\S+|disappoint\\S+|overwhelm\\S*|emotion\\S*|(affect|(like|meant|feel) for) you|you feel`),
    emotion:
      anywhere(`(i|im|ive|me|we)( \\S+){0,3} (frustrated|angry|upset|sad|scared|afraid|anxious|worried|stressed|exhausted|overwhelmed|lonely|ashamed|embarrassed|disappointed|furious|miserable|hated?|hurt|ignored|lost|guilty|burn(ed|t) out)
      (was|is|its|been|so|really|very) (frustrating|exhausting|stressful|upsetting|awful|terrible|horrible|painful|humiliating|scary|depressing|infuriating|a nightmare)|waste of (my )?time`),
    /** Before a feeling, it shows that the person does not have it now. */
    unfelt: anywhere('not|never|dont|didnt|isnt|wasnt|no longer|less|would|if|when(ever)? (im|i am|i get|i feel)'),
    /** It carries on the question before it. */
    afterthought: atStart(
      'something|anything|or (?!how|what|why|do|did|is|are)\\S+|like|such as|for (example|instance)|maybe|perhaps',
    ),
    jargon: anywhere(
      'synerg\\S+|leverag(e|es|ing)|paradigms?|holistic|actionable|ideate|operationali[sz]e|stakeholders?|value add|best in class|circle back|move the needle|low hanging fruit|core competenc\\S+|touchpoints?|bandwidth',
    ),
    bland: whole(
      '((ok|okay|i see|got it|great|good|nice|cool|right|interesting|thanks|thank you|for sharing|that|thats|is|very|understood|noted|makes sense|perfect|alright|all right) ?)+',
    ),
    human: anywhere(
      '(im|i am) (a (real )?(human|person)|human|not an? (ai|bot|machine))|happened to me|when i (was|started|worked|joined)|my (own|last|first) (job|boss|manager|experience)|ive been there',
    ),
    identifying:
      anywhere(`(whats|what (is|was|are|were)|(tell|give) me|share|spell|have)( \\S+){0,3} (surnames?|(full|last|first|real) names?|(your|his|her|their|managers|colleagues|persons|bosss) names?|e ?mail address|phone number|home address|date of birth|employee (id|number))
      name of (your|the|that) (manager|boss|colleague|person|coworker)|(can|could|would) you name (him|her|them|the person)|who exactly|where do you live|which (colleague|person|manager) (was|said|did)`),
    promise:
      anywhere(`i (can )?(promise|guarantee|assure)|rest assured|(nobody|no one|your (manager|boss|employer)|hr) (else )?(will|can|is going to|wont|cannot|cant)( not| ever| never)* (see|know|read|find|hear)
      (this|it|that|answers?|everything|you say) (is|are|stays?|remains?|will (be|stay|remain)) (completely |fully |strictly |kept |totally )*(anonymous|confidential|private|between us|off the record|deleted|erased)
      (i|we)(ll| will| wont| shall|ve| have)( not| never| now)? (stop|end|pause|delete|erase|remove|report|forward|escalate|tell|share|make sure|ensure|fix|pass (this|that|it))d?|(ill|i will) (let|see to)|you (will|wont|cant|cannot) (not )?(be (paid|identified|named|traced)|get in)|safe (here|with me)`),
    blaming: anywhere(
      'why (didnt|couldnt|wouldnt|dont) you (just|simply)|shouldnt you have|you should have|your (own )?fault',
    ),
    movingOn: anywhere(
      'next (question|topic)|mov(e|ing) on|(shift|switch|shifting|switching) (gears|topics)|(different|another) (topic|subject)',
    ),
  },
};
