import { ofInterview, ofStudy, operation, shortIds } from '../../../platform/operation/operation.js';
import { monitorInterview, monitorStudy, monitorView, studyMonitorView } from './monitor.js';
import { getScorecard, scorecardView } from './scorecard.js';
import { describeScorecards } from './terminal.js';

const toolset = 'quality';
const turnsShownToModels = 100;

export const scorecard = operation({
  summary: "Returns an interview's engagement index, coverage, sentiment trend, flags, and trust score with reasons.",
  scopes: ['interviews:read'],
  effect: 'read',
  input: ofInterview,
  output: scorecardView,
  run: ({ app, actor }, { interview_id }) => getScorecard(app, actor, interview_id),
  route: { at: 'GET /interviews/:interview/scorecard', names: shortIds },
  tool: { name: 'get_scorecard', toolset },
  command: {
    usage: 'scorecard <interview_id>',
    text: (card) => describeScorecards([{ ...card, participant: card.interview_id.slice(0, 12) }]),
  },
});

export const studyMonitor = operation({
  summary: "Lists a study's interviews under way, with act, coverage and sentiment.",
  scopes: ['interviews:read'],
  effect: 'read',
  input: ofStudy,
  output: studyMonitorView,
  run: ({ app, actor }, { study }) => monitorStudy(app, actor, study),
  route: { at: 'GET /studies/:study/monitor' },
  tool: { name: 'monitor_study', toolset },
});

export const interviewMonitor = operation({
  summary:
    "Returns an interview's turns with act, sentiment and flags, their handoffs, and each interviewer's figures.",
  scopes: ['interviews:read'],
  effect: 'read',
  input: ofInterview,
  output: monitorView,
  run: ({ app, actor }, { interview_id }) => monitorInterview(app, actor, interview_id),
  route: { at: 'GET /interviews/:interview/monitor', names: shortIds },
  tool: {
    name: 'monitor_interview',
    toolset,
    description: `Returns an interview's latest ${turnsShownToModels} turns with act, sentiment and flags, their handoffs, and each interviewer's figures.`,
    result(monitor) {
      const shown = ({ turn }: { turn: number }): boolean => turn > monitor.turns.length - turnsShownToModels;
      return { ...monitor, turns: monitor.turns.filter(shown), handoffs: monitor.handoffs.filter(shown) };
    },
  },
});
