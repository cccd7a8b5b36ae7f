/** How to write a guide, for a model and for a calling assistant alike. */
export const guideAdvice = `Write the guide for an AI interviewer that asks in writing, one question at a time, and adds its own follow-ups.
- Allow about two minutes for each question. Group the questions under two to four topics.
- Open with an easy question about the person's own situation, and close by asking what was missed.
- Ask about things that happened ("Tell me about the last time…") before opinions or wishes.
- Each question asks one thing, cannot be answered with yes or no, suggests no answer and uses everyday words.
- Each question makes sense whatever was answered before, and needs no screen, prototype or moderator.
- Give each question at most two probes: short follow-ups for when the answer is thin.
- Participants see the title and the questions but not the goal, so keep hypotheses out of them. Ask for nothing that identifies a person.`;
