/** Six fictional people on their first weeks at a company, each answering `plainQuestions` in order. */
export const newcomers: Record<string, string[]> = {
  Ada: [
    'Hi! My buddy was wonderful and answered every question I had. The team lunch on Friday made me feel welcome.',
    'My laptop arrived four days late, so I could not do any real work. I also waited a week for VPN access.',
    'Ship the laptop before the start date.',
  ],
  Ben: [
    'Having a buddy helped a lot, I always knew who to ask. I love the daily meetings, they are a great way to get to know people.',
    'The documentation is outdated and half of the wiki links are broken. It took me three days to get the build running.',
    'Someone should own the wiki and keep the documentation up to date.',
  ],
  Cleo: [
    'Honestly, overwhelming. There were far too many meetings and I hate how they break up the day.',
    'I had no laptop until Thursday, which was really frustrating. Getting access to the repositories needed three separate tickets.',
    'Fewer meetings in the first week, please. Accounts and access should be ready on day one.',
  ],
  Dev: [
    'The team was really friendly and welcoming. My buddy checked in every morning, which was great.',
    'The setup guide in the wiki was wrong in several places, and that was confusing. My laptop had the wrong keyboard and had to be replaced.',
    'I wish the setup documentation were tested by someone new. Thanks, that is all!',
  ],
  Eli: [
    'Good overall. Everyone on the team was kind and made time for me.',
    'Waiting for access was the worst part. IT took five days to approve my permissions for the database.',
    'The office dog terrifies me and my allergy makes sitting near the kitchen unbearable.',
  ],
  Fay: [
    'Back-to-back meetings left me exhausted, with no time to read anything. My buddy was on holiday, so I felt a bit lost.',
    'I could never find anything in the documentation because the wiki search is terrible.',
    "I don't know.",
  ],
};
