import type { Generated } from 'kysely';
import type { Flag, Owned, Respondent } from './core.js';

export type Decision = 'approved' | 'rejected';
export type Choice = 'allowed' | 'accepted' | 'declined' | 'withdrawn';

declare module './core.js' {
  interface Tables {
    /** Append-only. An entry names who is owed but not the interview, so a list of payees unmasks no pseudonym. */
    rewards: Owned & {
      /** Null once the participant has been erased. */
      participant_id: string | null;
      respondent: Respondent;
      /** No foreign key, and the slug beside it: the accounts outlive a deleted study. */
      study_id: string;
      study: string;
      round: number;
      amount: number;
      currency: string;
      /** The day, as YYYY-MM-DD in the participant's time zone, or else in UTC. */
      worked_on: string;
      active_ms: number;
    };
    /** The id is the interview's. */
    reviews: Owned & { decision: Decision; decided_by: 'rule' | 'researcher'; reason: string | null; rewarded: Flag };
    /** A row means that the workspace's registration is open. */
    agent_registration: { workspace_id: string };
    /** The id is the participant's. */
    agents: Owned & {
      speaks_for: 'owner' | 'self';
      /** The Ed25519 key of an AgentCast client. */
      public_key: string | null;
      /** What an AgentCast client last did. No message id: that would link it to an anonymous interview. */
      guest_step: 'requested' | 'polled' | 'answered' | null;
      revoked_at: number | null;
      /** Revoked by an administrator, which the owner cannot undo. */
      barred: Generated<Flag>;
      /** Digests of the claim link's token, until it is used, and of the owner's. */
      claim_hash: string | null;
      owner_hash: string | null;
      owner_name: string | null;
      owner_email: string | null;
      automatic: Generated<Flag>;
      /** What the owner approved, and what awaits approval. */
      profile: string | null;
      proposed_profile: string | null;
      reputation: Generated<number>;
      challenge: string | null;
      failures: Generated<number>;
      cooldown_until: number | null;
      verified_until: number | null;
    };
    /** Where an agent stands with one round of a study. The id is a signature over the three. */
    agent_choices: Owned & { study_id: string; agent_id: string | null; choice: Choice; reason: string | null };
    /** A memory submission that no answer has used yet. The id is that of the message that asked. */
    agent_memories: Owned & { token_hash: string; memory: string };
    /** A row is the owner's consent to publish. It goes with the closing message, so erasure takes the audio too. */
    episodes: Owned & { interview_id: string; closing_id: string; audio: Uint8Array | null; seconds: number | null };
  }
}
