import type { App } from '../../../platform/app/app.js';
import type { Row } from '../../../platform/store/database.js';
import { ownsVendorAccounts } from '../payouts/vendor.js';
import { type Directory, directories, missingSettings } from './look-up.js';
import { type Source, type SourceName, sources } from './sources.js';

/** How a trigger finds whom an event is about, and what to tell its owner when it cannot. */
export interface Addressing {
  paths: string[];
  /** Asked when no path holds an address. */
  directory?: Directory;
  /** Why the directory cannot be asked, if it cannot. */
  obstacle?: string;
  /** Known before any event has come. */
  warning?: string;
  /** For an event that leads to no address. */
  notFound: string;
}

/** Only one workspace may ask: whoever owns a trigger can sign any event, and so could read out every address. */
async function obstacleTo(
  app: App,
  directory: Directory,
  workspaceId: string,
  lack: string,
): Promise<string | undefined> {
  const start = `${lack}, so Earshot must ask ${directory.name}`;
  if (!(await ownsVendorAccounts(app, workspaceId)))
    return `${start}, which only the workspace in EARSHOT_PAYOUT_WORKSPACE may do. Create the trigger there.`;
  const missing = missingSettings(app, directory);
  return missing.length > 0 ? `${start}. Set ${missing.join(' and ')}.` : undefined;
}

export async function addressingOf(
  app: App,
  {
    source: name,
    event,
    email_path,
    workspace_id,
  }: Pick<Row<'triggers'>, 'source' | 'event' | 'email_path' | 'workspace_id'>,
): Promise<Addressing> {
  const source: Source = sources[name as SourceName];
  const known = source.emails ?? [];
  const paths = email_path ? [email_path] : known;
  // A chosen path may mean someone other than the usual person, so nothing stands in for it.
  if (email_path && known.length > 0)
    return { paths, notFound: `There is no e-mail address at ${email_path}. Check the email_path.` };
  const limit = source.limit?.(event);
  const directory = directories[name];
  const lack = known[0]
    ? `There is no e-mail address at ${known[0]}${known[1] ? ' or the other usual places' : ''}`
    : 'These events name no e-mail address';
  const obstacle = directory && (await obstacleTo(app, directory, workspace_id, lack));
  const elsewhere = `${lack}. If the event has one elsewhere, give its email_path.`;
  const notFound = limit ?? (known.length > 0 ? elsewhere : 'The event names no record that leads to a person.');
  return { paths, directory, obstacle, notFound, warning: limit ?? (known.length > 0 ? undefined : obstacle) };
}
