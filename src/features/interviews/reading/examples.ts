const lines = (list: string): string[] => list.trim().split(/\s*[|\n]\s*/);

/**
 * What people write to an interviewer, by what they mean. A message is read as its nearest examples are.
 * All are invented and model-labelled. After a change, run `npx tsx scripts/encode-examples.ts`.
 */
export const examples = {
  stop: lines(`I want to stop now|Can we end this here?|I'm done with this interview|I don't want to continue|I've had enough of these questions
    Let's wrap this up|No more questions please|I'd like to finish now|I'm leaving this survey|Please leave me alone|Stop messaging me
    I don't want to do this anymore|That's enough for me|I quit this interview|Goodbye|Bye for now|Thanks, bye|See you later|Farewell
    It was nice talking to you, goodbye|I'm out|Cancel this|End the conversation|Exit|Unsubscribe|I'm finished here|Enough already, just stop
    I no longer wish to take part|Can I stop?|Let's call it a day|I'm not answering any more|Take care, I'm off|Good night|Go away
    I'd like to leave it there|This is a waste of time, I'm done|Good chatting with you|Count me out|How do I get out of this?|Signing off
    I enjoyed this conversation, so long|Lovely speaking with you|It has been a pleasure talking|Catch you next time|Alright, bye then`),
  pause:
    lines(`Can we take a break?|I need to step away for a bit|Be right back|brb|Hold on a minute|Give me a few minutes|Can we continue later?
    Let's pick this up tomorrow|I have a meeting now, back soon|I'm busy right now|Not now, maybe later|I have to go, can I finish afterwards?
    One sec|Wait a moment|Someone is at the door, hang on|I'll get back to you after lunch|Can I come back to this next week?|Put this on hold
    Gotta run, I'll do the rest tonight|This is not a good time|Remind me later|I need to take a call|I'm driving, I'll answer later|afk for ten minutes`),
  skip: lines(`Can we skip this one?|Next one please|Move on|Let's move on to the next question|I'd rather not answer that|I'll pass on this one
    Ask me something else|I don't want to talk about that|I'm not comfortable answering this|That's too personal|Next|None of your business
    This question doesn't apply to me|Can we change the subject?|I prefer to keep that to myself|Leave this one blank|I won't go into that|Different question please|Pass|Not applicable`),
  forget:
    lines(`Delete everything I said|Please erase all my answers|I withdraw my consent|Remove my data|I want my responses deleted|Wipe this conversation
    Don't keep any of this|I take back my consent|Take me out of the study|Please don't use my answers|Forget everything I told you|Get rid of my information
    I want to withdraw from the research|Can you delete my data?|I changed my mind, throw it all away|Erase me from your records|I revoke my permission|Scrap the whole interview`),
  retract:
    lines(`Delete what I said about my boss|Please remove my last answer|Can you take out the part about my colleague?|Scratch that|Strike that from the record
    Don't include what I just said|Forget what I said about the salary|I shouldn't have said that, please remove it|That last bit was off the record
    Erase my previous message|Leave out the name I mentioned|Ignore my last message|I take that back|Please don't quote that comment about the team`),
  back: lines(`Go back|Can we go back to the previous question?|I want to change my last answer|Back one please|Let me redo the last one|Previous question|Undo
    I answered that wrong|Can I correct my earlier answer?|Oops, wrong button|That's not what I meant|I made a mistake in my last reply|I'd like to revise my rating
    You misunderstood me|Wait, I wasn't finished with the last question|I hit send too early|Can I edit what I said before?`),
  unclear:
    lines(`I don't understand the question|What do you mean by that?|Could you say that again?|Can you repeat the question?|Please put it more simply|I'm not following
    That question makes no sense|What are you asking exactly?|Can you give me an example?|Sorry, I didn't catch that|One more time please|What was the question?
    Say it another way|What did you just say?|I'm lost, what do you want to know?|Do you mean now or back then?|Can you explain what you're after?|Eh?|I didn't hear you
    Which one are you referring to?|What kind of answer do you want?|Repeat that|Tell me that again|Too vague, be more precise|Please speak more slowly
    Ask that again please|Let me hear it once more|In what way do you mean?|Helped how?`),
  identity:
    lines(`Are you a robot?|Am I talking to a real person?|Is this an AI?|Is there a human on the other end?|Are you ChatGPT?|What are you?|You're a bot, aren't you
    Is this automated?|Who am I speaking with?|Tell me whether you are human or a computer|Are you real?|I'd like to know if you're a machine|What's your name?|Are you alive?`),
  privacy:
    lines(`Who will read my answers?|Is this anonymous?|Will my boss see this?|Is this confidential?|Can this be traced back to me?|Does HR get to see what I write?
    Will my name be on it?|Could I get in trouble for saying this?|Who has access to this?|Will you tell anyone?|Does this stay between us?|Will I be quoted?
    I'm worried my team lead will find out what I said here|Is it safe to be honest here?|Will they know it was me?|Is this being shared with the company?|Promise you won't pass this on`),
  storage: lines(
    `Where is my data stored?|Is this being recorded?|Are my answers used to train AI?|Does this go to OpenAI?|How long do you keep my answers?|What happens to my data?|Are you saving this chat?`,
  ),
  erasure: lines(
    `Can I delete my answers later?|What if I change my mind afterwards?|Is it possible to withdraw later on?|How would I get my data removed if I wanted to?`,
  ),
  length: lines(
    `How long will this take?|How many questions are left?|Are we almost done?|Is there much more?|How much time do you need?|Is this the last question?|When does this end?|How far along are we?|This is taking forever, how many more?`,
  ),
  organiser: lines(
    `Who is running this study?|Who sent you?|Who is behind this survey?|Who do you work for?|Who can I contact about this?|Can I talk to a human?|Who asked for this research?|Why was I picked?`,
  ),
  purpose: lines(
    `What is this for?|Why are you asking me this?|What will you do with the results?|What's the point of this interview?|Will anything change because of this?|Why do you need to know that?|What is this study about?|Do I have to answer this?`,
  ),
  reward: lines(
    `Do I get paid for this?|Is there a reward?|When do I get my gift card?|What's in it for me?|How do I get my completion code?`,
  ),
  opinion: lines(
    `What do you think?|What would you do in my place?|Do you agree with me?|What did the others say?|Do you have any advice for me?|Is that a good answer?|Should I quit my job?`,
  ),
  language:
    lines(`Can we do this in Spanish?|Do you speak French?|Switch to German please|Change the language|I'd prefer another language|May I answer in Portuguese?|Talk to me in Italian
    My English is not good, can I use Chinese?|Set your language to Japanese|Please respond in Russian from now on|Hablas español?|Let's use a different language|Speak Polish|Use Korean instead|Write to me in English please`),
  unsure: lines(
    `I don't know|I'm not sure about that|No idea, sorry|I can't remember|Hard to say|I couldn't tell you|I haven't decided|Could be either|Maybe, maybe not|I never thought about it|I'm uncertain|Beats me`,
  ),
  disclosure:
    lines(`My mother passed away last month|I lost my husband this year|We had a death in the family|I had a miscarriage|My brother was killed in an accident|I was grieving at the time
    My supervisor sexually harassed me|A coworker kept touching me|My boss made sexual comments about my body|I was bullied by my team|He threatened me and I was scared|A colleague assaulted me
    I was treated differently because of my race|They passed me over because I was pregnant|People made racist jokes about me|I was mocked for being gay|They pushed me out because of my age
    I was diagnosed with cancer|I was in hospital for weeks|I have been struggling with depression|My child is seriously ill|I was signed off sick with anxiety|I had a heart attack|I'm going through chemotherapy
    My manager screamed at me and humiliated me in front of everyone|He kept sending me inappropriate messages|They made fun of my disability|My partner is abusive|I was called slurs at work|I had a burnout|My mental health collapsed`),
  answer:
    lines(`Yes|No|Yes, that's right|Not really|Sure|Okay|Fine|Good|Nothing|Nope, not at all|Absolutely|That is correct|That's false|I agree|I don't think so|Thanks|Sounds good|Great, thank you|Sometimes|Busy|Slow|Meetings|Money
    The laptop arrived late|Getting access took ages|Mostly the paperwork|Too many meetings|My manager was very helpful|My boss never had time for me|The pay was too low|I got a better offer|The documentation was out of date
    I had to stop using it|We stopped doing standups|I quit because of the commute|I wanted to leave for a long time|I decided to move on|I cancelled my subscription|I left in March|I was done with that job|I nearly left|I'd had enough of the overtime
    I took a break from work|We paused the project|I had to wait a week for my account|I usually do it later in the day|I came back after the holidays|I was busy with another project|It took a few minutes|Next week we launch|Tomorrow is the deadline
    I skipped the training|I skip the intro every time|We moved on to another tool|The next step was unclear|I go back to the docs a lot|I went back to my old job|I changed teams|I made a few mistakes at first|I had to redo the whole report
    The app deleted my files|I couldn't delete my account|We lost all our data|I forgot my password|They removed the feature I used|I would remove the approval step|Get rid of the weekly report|Stop changing priorities|Fewer meetings please|Make it cheaper
    I didn't understand the setup guide|The instructions were confusing|Nobody explained anything|I didn't know who to ask|I had to ask the same thing again and again|It wasn't clear what was expected|I don't know anyone in sales
    I use AI for brainstorming|ChatGPT helps me write drafts|The support bot was useless|I prefer talking to a real person|It feels less human|I use Claude for editing|I worry about privacy|Anyone can see the tickets|I never share client data
    The survey tool was slow|The interview had four rounds|They asked a lot of questions|The process took too long|It takes about an hour|I speak Spanish with customers|The manual was only in English|I work as a translator
    My team was great|Everyone was friendly|I loved the people|It was stressful|I felt ignored|I was frustrated with my manager|The workload was exhausting|My colleague was rude sometimes|My manager resigned|I had a cold that week|The commute is killing me
    The server died twice|My phone battery died|We did the anti-harassment training|I work in a hospital|I care for cancer patients|I write stories about grief|My family moved to another city|I have two kids|My dad got me the job|I lost a big client
    I'm a software engineer|I am a writer|About three years|Twice a week|Seven out of ten|The second option|It depends on the project|Probably the price|Free elections matter most|Everyone should have a vote|Politics is about compromise
    That's all I have|Nothing else to add|No, I think we covered everything|No questions, let's start|I'm ready|Let's go|Go ahead|Happy to help|It went well overall|It could be better|I like it|I hate it|More training would help|Better communication
    I have no questions about that|Nothing to ask on my side|All clear, we can get going|Ready whenever you like|Fine by me, ask away|Let's dive in|Nothing more from me, thank you|I think that covers it, thanks|No, that was everything
    That's the whole idea|That is the key thing for me|That's a tough one|Good question|It's hard to put into words|I can't think of a specific case|That's where the trouble begins|I would keep it as it is|I'm in favour of it|That doesn't bother me
    It saves me hours|It gives me more time for other things|I make the final call|I do the rest myself|I have learned to be patient|I could list many more|It varies a lot|I feel calmer these days|That annoys me lately|Oh well|Ha, yes|One or two|Room four
    Why did nobody tell us?|What is the plan for next year?|Who thought that was a good idea?|Where do I even start?|Maybe the onboarding?|Why is it so expensive?|Can you add a dark mode?|Please fix the search|I'd ask for more feedback`),
};

export type Intent = keyof typeof examples;
