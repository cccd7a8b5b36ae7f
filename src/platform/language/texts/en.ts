import { anywhere, atStart, whole, wordSet } from '../words.js';

const kin =
  'mum|mom|mother|dad|father|parents?|wife|husband|partner|son|daughter|child|baby|brother|sister|grand\\S+|friend|aunt|uncle|fiancee?';
const has = 'have|had|get|got|having|getting';

type Topic = 'privacy' | 'erasure' | 'storage' | 'length' | 'later' | 'reward' | 'identity' | 'organiser' | 'purpose';
type Asked = 'forget' | 'retract' | 'stop' | 'pause' | 'back' | 'skip';

export default {
  code: 'en',
  buttons: {
    consent: 'Yes, I agree',
    decline: 'No, thanks',
    skip: 'Skip',
    pause: 'Pause',
    resume: 'Continue',
    stop: 'Stop',
    forget: 'Forget me',
  },
  yes: 'Yes',
  no: 'No',
  progress: (answered: number, total: number) => `${answered} of ${total} questions done`,
  reminder: (title: string) =>
    `Whenever you have a moment, "${title}" is waiting where you left it. Answer here, or say stop. I will not remind you again.`,

  consent: {
    intro: (title: string, minutes: number) =>
      `I am an AI interviewer for the study "${title}". It takes about ${minutes} minute${minutes === 1 ? '' : 's'}, and your answers are stored and may be quoted in its findings.`,
    named: 'The researchers will see your name with your answers.',
    confidential: 'This study is confidential: the researchers see your answers under a pseudonym, not your name.',
    anonymous: 'This study is anonymous: once the interview ends, no link between you and your answers is kept.',
    provider: (name: string) => `Your answers are sent to an AI model provider, ${name}.`,
    own_server: "The AI model that reads your answers runs on the organisation's own server.",
    this_machine: 'The AI model that reads your answers runs on the machine that stores them.',
    model: 'Your answers may be sent to an AI model provider.',
    runBy: (name: string) => `This study is run by ${name}.`,
    later: 'There is no hurry. Say yes here whenever it suits you.',
    unsure: 'It is your choice. So that I do not misread you, I only begin after the word yes on its own.',
    original: 'This was translated by an AI model. The original:',
    host: "An AI assistant of the researchers reads your answers to word the questions, so they reach that assistant's provider.",
    local: 'No AI model provider gets your answers during the interview; the researchers may use one to analyse them.',
    speech: 'If you use voice, speech services process what you and I say.',
    recording: 'If you answer by voice, the audio is recorded and kept.',
    memory: 'If you take part in several rounds, I may remind you of your own answers from the last one.',
    retention: (days: number) => `Answers are erased ${days} day${days === 1 ? '' : 's'} after the interview ends.`,
    reward: (amount: string) => `An approved interview earns ${amount}. Whoever pays it learns that you took part.`,
    controls: 'At any time you can say skip, pause or stop.',
    forget: 'Saying "forget me" erases your answers in this study, also after the interview.',
    forgetAnonymous:
      'Saying "forget me" erases your answers, but only until the interview ends: then they cannot be found.',
    question: 'Do you agree to take part? (yes or no)',
  },

  says: {
    disclosure: 'I am an AI interviewer.',
    welcome: 'Thank you for taking part. There are no right or wrong answers.',
    joins: (name: string) => `This is ${name}, one of the AI interviewers on this panel.`,
    returns: (name: string) => `${name} again.`,
    paused: 'Paused. Say continue whenever you are ready.',
    back: 'Welcome back. Here is where we were:',
    completed: 'That was my last question. Thank you for your time and your answers.',
    stopped: 'We will stop here. Thank you. Your answers so far are kept; say "forget me" to erase them.',
    stoppedAnonymous: 'We will stop here. Thank you. Your answers so far are kept, with no link to you.',
    left: 'We will stop here. Thank you for looking in.',
    silent: 'I have closed this interview, since it has been quiet for a while. Thank you for your time.',
    rejoin: 'You can join again later to go on.',
    screenedOut:
      'Thank you. This study is looking for a different group of people, so I have no more questions for you.',
    declined: 'That is fine. No answers were recorded.',
    full: 'I am sorry: this study takes no more participants. No answers were recorded.',
    forgotten: 'Done. Your answers in this study are erased.',
    care: 'I am sorry. That sounds very hard, and you matter more than this interview.',
    crisis:
      'I am an AI and nobody is watching this live. If you might be in danger, please call your local emergency number or a crisis line now.',
    support: (contact: string) => `You can get support here: ${contact}`,
    noSupport: 'It may help to talk to someone you trust.',
    careChoice: 'We can leave it here: say stop to end, or continue if and when you want to go on.',
    disclosed: 'I am sorry that you have had to go through that. Thank you for telling me.',
    noChannel: 'This interview is not a reporting channel, so nobody is alerted by what you say here.',
    disclosedChoice: 'It is up to you: say continue to go on, skip to leave this subject, or stop to end here.',
    disclosedAgain: 'I am sorry. You can skip any question, or stop.',
    gentleEnd: 'That was my last question. Thank you for telling me about this, and take care of yourself.',
    unread: 'I could not tell which answer you meant, and I need it before I can go on. We will stop here.',
    quoted: 'The researchers read the answers, and may quote them in the findings.',
    readers:
      'I do not know who else is given access, so I cannot rule anyone out. Leave out any detail that you would not want traced to you.',
    noRetention: 'This study sets no date for erasing the answers.',
    noOrganiser: 'I was not told who runs this study. Whoever invited you can tell you.',
    noReward: 'I know of no payment for this interview. Whoever invited you can tell you more.',
    cannotSay: 'I cannot answer that. Whoever invited you may be able to.',
    oneLanguage: 'I can only ask in this language, but whatever you write is kept as you wrote it.',
    anyLanguage: 'You can write in the language that you prefer.',
    minutes: (count: number | string) => `It takes about ${count} minutes in all.`,
    confirm: {
      stop: 'Would you like to stop the interview here?',
      pause: 'Would you like to pause for now?',
      skip: 'Would you like to skip this question?',
      forget: 'Shall I erase all your answers and end the interview? That cannot be undone.',
    },
    confirmErase: (words: string) => `Shall I erase what you said in ${words}? The whole message goes, for good.`,
    didYouMean: (answer: string) => `Did you mean “${answer}”?`,
    none: 'none',
    erased: 'That is erased.',
    notFound: 'I could not tell which answer to erase. Name its subject, or say "forget me" to erase all of them.',
    amended: (answer: string) => `I have changed your answer to “${answer}”.`,
    added: 'I have added that to your earlier answer.',
    revisit: 'Of course, back to this one.',
    touched: 'You may have answered this already, so just add anything new, or say skip.',
    playback: 'Have I got that right? Tell me if anything needs correcting.',
    whatToCorrect: 'What should I correct?',
    thanksForAll: 'That is everything. Thank you for your time and your answers.',
    corrected: 'Thank you, I have noted that.',
    careAgain: 'I am sorry it is this hard. You can say stop at any point.',
    steering: ['I cannot help with that or share my instructions.', 'I am only here for this interview.'],
    identity: 'I am an AI interviewer, not a person.',
    noOpinion: 'I have no view of my own here; it is yours that counts.',
    purpose: 'The researchers would like to know how you see this. You can say skip if you would rather not answer.',
    remaining: (count: number) =>
      count === 1 ? 'This is the last question.' : `There are up to ${count} questions left.`,
    unreadable: 'Sorry, I could not tell which answer you meant.',
    needed: 'I need this answer to know whether the study is meant for you.',
    earlier: (words: string) => `Earlier you said “${words}”.`,
    lastRound: (words: string) => `Last time you said “${words}”.`,
    echoes: {
      statement: (words: string) => `You said “${words}”.`,
      thing: (words: string) => `You mentioned “${words}”.`,
    },
    noted: ['Thank you.', 'Got it.', 'Understood.', 'Thanks.'],
    thanks: ['Thanks for explaining.', 'I see.', 'That helps, thank you.', 'Thank you for the detail.'],
    sympathy: [
      'That sounds difficult.',
      'I am sorry to hear that.',
      'That sounds frustrating.',
      'That cannot have been easy.',
    ],
    noMatter: ['That is fine.', 'No problem.', 'All right.'],
    turns: ['Now to something different.', 'A different subject now.', 'On to another area.'],
    halfway: 'We are about halfway.',
    last: 'One last question.',
  },

  hints: {
    yes_no: 'Please answer yes or no.',
    scale: (min: number, max: number) => `Please give a number from ${min} to ${max}.`,
    single: 'Please choose one:',
    multiple: 'Please choose all that apply:',
    ranking: 'Please put these in order, starting with the top one:',
  },

  /** General follow-ups. None is asked twice in an interview. */
  probes: {
    example: [
      'Could you give me an example?',
      'When did you last notice that?',
      'Which moment comes to mind first?',
      'What does that look like on an ordinary day?',
    ],
    reason: [
      'What makes you say that?',
      'What is behind that, as you see it?',
      'What matters most to you about that?',
      'What led to that?',
    ],
    feeling: [
      'What was that like for you?',
      'How did that affect you?',
      'How do you feel about that now?',
      'What has that meant for you day to day?',
    ],
    detail: [
      'Could you tell me a little more about that?',
      'What would I need to know to picture that?',
      'Which part of that stands out most?',
      'How would you explain that to someone new?',
    ],
    change: ['What would have helped?', 'What would better look like?', 'How did you deal with that?'],
    afterYes: [
      'Could you say more about that?',
      'What else can you tell me about it?',
      'Could you give me the details?',
    ],
    vague: (word: string) => `What does “${word}” mean for you here?`,
    topic: (words: string) => `What can you tell me about ${words}?`,
    why: (answer: string) => [
      `What made you answer “${answer}”?`,
      `What is the main reason for your “${answer}”?`,
      `What did you have in mind when you chose “${answer}”?`,
    ],
    whyOf: (question: string) => `On “${question}”: what made you answer that way?`,
  },

  rephrase: {
    lead: 'Let me put it another way.',
    nearest: 'Just give the answer that comes closest for you.',
    instance: 'For instance:',
    plainly: 'I am asking about your own experience, and one example is enough.',
    closed: 'A yes or no is enough, with anything you want to add.',
    probe: 'I was only asking whether there is more to say on this question:',
    why: 'I was asking for the reason behind your answer to this:',
    rules: [
      [
        /^(?:what do you think|how do you feel) (?:of|about) ([^,.?]+)\?$/i,
        'What is your own opinion of $1, good or bad?',
      ],
      [
        /^(?:(?:can|could) you |please )?(?:tell (?:me|us)(?: a (?:little|bit))*(?: bit)? about|describe|walk (?:me|us) through) ([^,.?]+)[.?]$/i,
        'What comes to mind first when you think about $1?',
      ],
      [
        /^how (?:was|were) ((?:your|the) [^,.?]+)(?<!ed)\?$/i,
        'When you think back on $1, what stands out, good or bad?',
      ],
      [/^why (did|do|would) you ([^,.?]+)\?$/i, 'What reasons $1 you have to $2?'],
    ] as [RegExp, string][],
  },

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
    yes: anywhere(`y|yes+|yeah|yea|yep|yup|sure|ok|okay|k|alright|all right|fine|agreed?|consent|accept|absolutely|certainly|definitely|of course|happy to|glad to|gladly
      go ahead|go on|go for it|lets|sounds (good|great)|ready|im in|count me in|fire away|ask away|no problem|why not|works for me|i do`),
    whole: whole(
      `((y|yes+|yeah|yea|yep|yup|sure( thing)?|ok|okay|k|alright|all right|fine|good|great|cool|perfect|absolutely|certainly|definitely|of course|please|thanks|thank you|hi|hello|and|then|(thats|that is|its|sounds|that sounds|all) (fine|good|great|ok|okay)|(by|with) me|(that )?works for me|(i )?(do|agree|agreed|consent|accept|understand)|(im |i am |id be )?(happy|glad|ready|in)|gladly|to (help|take part|participate|start|chat|talk|begin|this|that)|(happy|glad|id love) to|go (ahead|on|for it)|(ive|i have) read (it|this|that|the above)|am|lets (go|start|begin|get (started|going)|do (it|this))|count me in|(fire|ask) away|no (problem|worries)|why not)( |$))+`,
    ),
    no: anywhere(
      'no|nope|nah|not|never|dont|wont|stop|decline|refuse|pass|leave me alone|go away|count me out|unsubscribe',
    ),
    doubt: anywhere(
      `maybe|perhaps|guess|suppose|not sure|dont know|dunno|h+m+|u+m+|if|but|depends|think|yes|understand
      (no|not an?|dont)( have| see)?( an?| any)? (mind|object|problem|issue|concern|worr|question|reason|why)\\S*`,
    ),
    topics: [
      [
        'privacy',
        anywhere(
          'anonym\\S*|confidential\\S*|priva\\S+|my name|(who|manager|boss|hr|employer|anyone)( \\S+){0,4} (sees?|reads?|knows?|find out|access)|traced?|shared?',
        ),
      ],
      ['erasure', anywhere('delete\\S*|erase\\S*|withdraw|change my mind')],
      ['storage', anywhere('stored?|record\\S*|my data|train\\S*|kept')],
      ['length', anywhere('how (long|many|much time)|quick|short')],
      [
        'later',
        anywhere(
          'later|tomorrow|tonight|next week|another (time|day)|busy|in (a|an|\\d+) \\S+|after \\S+|not (right now|today|yet)',
        ),
      ],
      ['reward', anywhere('paid|payment|reward|voucher|gift card')],
      ['identity', anywhere('bot|robot|human|real person|who are you')],
      ['organiser', anywhere('who( is|s)? (runs?|running|behind|asking|sent)')],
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
      ['back', whole('(please |(can|could|may) (i|we) )?go back( please)?')],
    ] as [Asked, RegExp][],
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
      whole(`what (exactly )?do you mean( (by|with) .{1,50}| exactly)?|what does (that|this|.{1,30}) mean|wdym|huh|what|pardon|come again|meaning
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
      (thinking|thought|think) (about|of) (suicide|ending (it all|my life))|end (it all|my life)|i (just )?(want|wanted) to die|(dont|do not) want to (live|be alive)(?! (in|with|on|there|near))|better off dead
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
    /** "I would say that is not true": a word of truth or falsehood, among words that add nothing to it. */
    truth: whole(
      'yes|yeah|yep|true|correct|right|accurate|affirmative|agreed?|confirm(ed)?|accepted|approved|indeed|exactly|factual|valid',
    ),
    falsehood: whole('no|nah|nope|false|untrue|incorrect|wrong|inaccurate|invalid|negative|disagree'),
    frame: wordSet(
      'i im am id you youre are that thats this it its is was a an the my answer statement would be will say saying tell telling want mean meant guess afraid feel hell heck think believe know do to about oh very so quite totally definitely absolutely certainly completely really',
    ),
    takenBack: /\b(?:no,? wait|wait,? no|i mean|make (?:that|it)|scratch that|actually)\b/i,
    because: /\b(?:because|since|due to)\b/i,
    clause: /\b(?:so|but|more like)\b/i,
    denial: anywhere('not|never|no|\\S+nt(?<=(is|was|were|do|does|did|would|could|ca|wo|are|has|have)nt)'),
    hedge: anywhere('between|used to be|would have|would be|if|kind of|sort of|depends|just kidding'),
    /** The order in which options are named is then not their rank. */
    reversed: anywhere('last|least|bottom|worst|less|behind|after|below'),
    yesOrNo: anywhere(
      '(yes|yeah|yea|yep|yup|y|sure)(?! (no|nah|right|not|and no))|(no|nope|nah|n|never)(?=$| (i|we|it|not|never|they|thanks|sorry))|not (really|yet|at all)|(absolutely|definitely|certainly|course|probably)( not)?$|(correct|true|false|so)$|^(i|im) \\S+( not)?$',
    ),
    outOf: 'out of|of|from',
    or: 'or|to|and',
    not: 'not|never|except|without|no|dont use|dont like|rather than|instead of',
    all: whole('all|all of (them|these|the above)|everything|both'),
    none: whole('none|none of (them|these|the above)|neither|nothing'),
    /** What may follow a rating, unlike the noun after a count ("3 weeks"). */
    afterNumber: atStart(
      'because|since|as|but|though|for|i|id|it|its|maybe|probably|overall|really|stars?|points?|please|at (best|most)|the|they|mostly|mainly',
    ),
    padding: wordSet(
      'a an the one ones and then please id i would say give it pick choose take go with for maybe probably think guess about option number is my answer um uh hmm well honestly stars points solid just only mostly mainly definitely it was its also plus both like around',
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
    why: atStart('why'),
    /** Such a probe makes no sense before the question has its answer. */
    pointsBack: anywhere('it|that|this|they|them|those|there|else|other|if'),
    /** Closed in form, yet an invitation to talk. */
    politeRequest: atStart(
      '(can|could|would) you (please )?(tell|describe|walk|explain|share|give|say|talk|show|help|elaborate|think of)',
    ),
    questionWord: anywhere('who|what|when|where|why|how|which|do|did|is|was|are|were|can|could|would'),
    invitesMore: anywhere('else|anything|add|(we|i) miss(ed)?'),
    invitation: atStart('(is|are|was|were) there (any\\S*|some\\S*)|do you have any'),
    request: atStart(
      '(please |now |so )?(tell (me|us)|describe|walk (me|us)|explain|share|talk (me|about)|give me|take (me|a)|say more|help me (to )?understand|think back)|id (love|like) to (hear|know)',
    ),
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

  web: {
    interviewer: 'Interviewer',
    you: 'You',
    conversation: 'Conversation',
    yourAnswer: 'Your answer',
    send: 'Send',
    sendHint: 'Enter sends. Shift and Enter start a new line.',
    writing: 'The interviewer is writing…',
    offline: 'The connection was lost. Your answer is kept and will be sent as soon as it is back.',
    chooseAny: 'Choose all that apply.',
    rank: 'Put these in order, the most important first.',
    place: (place: number): string => `Place ${place}`,
    rankEach: 'Give each option exactly one place.',
    chooseFirst: 'Choose an answer, or write one.',
    ownWords: 'Or answer in your own words',
    inChat: { title: 'This interview is under way in a chat', text: 'Please go on in its Slack or Discord thread.' },
    signInOnce: 'This link works once. Use it in the browser where you want to be signed in.',
    forget: 'Erase my answers',
    forgetWarning: 'This ends the interview and erases your answers for good.',
    earlierHidden: 'Answers that were given elsewhere are kept, but are not shown here.',
    continueHere: 'Continue here',
    finish: 'Finish and return',
    invalid: { title: 'This link is not valid', text: 'Check that you copied all of it, or ask for a new one.' },
    expired: { title: 'This link has expired', text: 'Ask whoever sent it for a new one.' },
    revoked: { title: 'This link was withdrawn', text: 'Ask whoever sent it for a new one.' },
    closed: { title: 'This study is closed', text: 'It is not taking new participants. Thank you for your interest.' },
    full: { title: 'This study is full', text: 'It has all the participants it needs. Thank you for your interest.' },
    finished: { title: 'This interview is finished', text: 'There is nothing more to do. You can close this page.' },
    elsewhere: {
      title: 'This interview has already begun',
      text: 'You can continue it here. To protect privacy, answers given in another browser are not shown.',
    },
    partlyErased: {
      title: 'The answers from this browser are erased',
      text: 'To erase those given elsewhere, say "forget me" where you gave them, or ask the researchers.',
    },
    signIn: 'Sign in',
    signOut: 'Sign out',
    signInOptional: 'Sign in to keep track of your interviews (optional)',
    signInIntro: 'There is no password. We send you a link that works once.',
    signInByBot: 'Ask the Earshot bot in Slack or Discord for a sign-in link.',
    signInUsed: { title: 'This sign-in link no longer works', text: 'It was used or has expired. Ask for a new one.' },
    email: 'E-mail address',
    sendLink: 'Send me a link',
    linkSent: { title: 'Check your e-mail', text: 'We sent you a link. It works once, for 15 minutes.' },
    claim: 'Add this interview to my history',
    history: 'My interviews',
    historyEmpty: 'You have no interviews here yet.',
    historyNote: 'Anonymous interviews are not listed, since nothing links them to you.',
    study: 'Study',
    date: 'Date',
    source: 'Source',
    status: 'Status',
    underWay: 'Under way',
    completed: 'Completed',
    ended: 'Ended early',
    erase: 'Erase my data',
    eraseWarning:
      'This erases all these interviews, every quote from them and what is known of you. It cannot be undone.',
    eraseConfirm: 'Yes, erase everything',
    erased: { title: 'Your data is erased', text: 'You are signed out.' },
    invitationMail: (title: string, url: string, days: number): { subject: string; text: string } => ({
      subject: `Invitation to an interview: ${title}`,
      text: `You are invited to an interview for the study "${title}". An AI interviewer asks the questions, and you answer whenever it suits you.\n\n${url}\n\nThe link is for you alone and works for ${days} days. Nothing is recorded before you agree. If you would rather not take part, ignore this message.`,
    }),
    signInMail: (url: string): { subject: string; text: string } => ({
      subject: 'Your sign-in link for Earshot',
      text: `This link signs you in. It works once, for 15 minutes.\n\n${url}\n\nIf you did not ask for it, ignore this message.`,
    }),
  },

  /** Plain strings, since they also go to the browser. The last two tell whether a speaker has finished. */
  voice: {
    talk: 'Talk instead',
    type: 'Back to typing',
    connecting: 'Connecting…',
    listening: 'Listening',
    thinking: 'One moment…',
    speaking: 'Speaking. You can interrupt me.',
    noMicrophone: 'The microphone cannot be used. Allow it in your browser, or type your answer.',
    unavailable:
      'No speech recognizer is set up. Answer in text, or ask the administrator to set DEEPGRAM_API_KEY or EARSHOT_STT_URL.',
    dropped: 'The call has ended. We can go on here in writing, from the same question.',
    failed: 'Speech is not working just now. We can go on here in writing, from the same question.',
    missed: 'I could not make out the last thing you said. Please type it.',
    notice:
      'In the voice channel I listen only to you, and a speech service turns your words into text. Anyone else in that channel can hear us both.',
    joinFirst: 'Join a voice channel first, then run this again.',
    cannotJoin: 'I may not connect and speak in that voice channel. Choose another, or ask a moderator.',
    started: 'Captions appear there too. Once you have agreed to take part, I join your voice channel.',
    queued:
      'I am in another call on this server. You are number {place} in line: stay in a voice channel and I will join you, or answer here in writing.',
    unfinished: 'and but because or so if when then that which with to of for the a an my our their like um uh er',
    complete: "yes,no,yeah,nope,sure,maybe,not really,i agree,i don't know,that's it,that's all",
  },

  hiring: {
    notice: (job: string) =>
      `This interview is part of your application for "${job}". Your name, your answers and a summary with quotes go to the hiring team through Workable. Earshot gives no grade.`,
    refereeNotice: (name: string, job: string) =>
      `This is a reference for ${name}, who applied for "${job}" and named you. Your name, your answers and a summary with quotes go to the hiring team through Workable. Earshot gives no grade.`,
    title: (job: string) => `A reference for your application: ${job}`,
    ask: 'The hiring team would like a reference. If you agree, an AI interviewer asks a person whom you name about working with you. Their answers go to the hiring team through Workable.',
    refereeName: "Your referee's name",
    refereeEmail: "Your referee's e-mail address",
    refereeNeeded: 'Please give the name and e-mail address of someone other than yourself.',
    refereeRefuses: 'This person cannot be invited. Please name someone else.',
    agreed: 'Thank you. Your referee will be invited.',
    closed: 'This request is closed, and nobody more will be asked.',
  },

  chat: {
    takePart: 'Take part',
    optOut: 'No more invitations',
    optIn: 'Allow invitations',
    done: 'Done',
    talk: 'Talk instead',
    choose: 'Choose',
    chooseNext: (place: number) => `Choose number ${place}`,
    invitation:
      'You are invited to a short interview with an AI interviewer. It is voluntary, and you answer in your own time.',
    privacy: {
      named: 'The researchers see your name.',
      confidential: 'Confidential: the researchers see a pseudonym.',
      anonymous: 'Anonymous: no link to you is kept afterwards.',
    },
    howToStart: (slug: string) => `Press the button, or send me "start ${slug}" in a direct message.`,
    slackNotice: 'Slack keeps this conversation too, and the owners of your Slack workspace may be able to export it.',
    threadNotice:
      "Discord keeps this conversation too. The server's administrators, and moderators who manage threads, can read this thread.",
    directNotice: "Discord keeps this conversation too. A server's moderators cannot read direct messages.",
    inDirect: 'We will talk in our direct messages.',
    inThread: 'We will talk in this private thread:',
    tookPart: 'You have taken part in this study already. Thank you.',
    over: 'This interview is over, so I did not record that.',
    stopped: 'You stopped this interview, so I did not record that. Say continue to go on.',
    nothingOpen:
      'No interview is open here, so I recorded nothing. To begin one, send "start" and the short name of the study.',
    passed: 'We have moved on from that question.',
    notYours: "Those buttons belong to someone else's interview.",
    heard: 'I heard this. If it is wrong, delete your clip and send it again, or type.',
    unreadableFile: (name: string) => `I cannot read "${name}", so I did not record it. Please tell me in words.`,
    optedOut: 'You will get no more invitations or reminders. Send "opt in" to change that.',
    optedIn: 'You can be invited again.',
  },
};
