import type { Command } from 'commander';
import { savedList } from '../../../../tools/saved-list.js';
import { serveStdio } from '../../../../tools/transports.js';
import type { App } from '../../../platform/app/app.js';
import { type Actor, allScopes } from '../../../platform/operation/actor.js';
import { readEnv } from '../../../platform/settings/define.js';
import coreSettings from '../../../platform/settings/groups/core.js';

export default function mcp(command: Command): void {
  command
    .description('serves MCP on stdio, for an assistant to start')
    .option('--toolsets <names>', 'opt-in toolsets, separated by commas, or "all"')
    .action(async (options: { toolsets?: string }) => {
      const env = readEnv();
      const settings = coreSettings(env);
      let opening: Promise<{ app: App; actor: Actor }> | undefined;
      const toolsets = options.toolsets?.split(',') ?? settings.EARSHOT_TOOLSETS;
      await serveStdio({
        listsAs: { id: 'local', workspaceId: settings.EARSHOT_WORKSPACE, scopes: allScopes },
        toolsets,
        listed: savedList(toolsets),
        open() {
          // A database that was down is tried again on the next call.
          opening ??= import('../../../features/access/workspaces.js')
            .then(({ openLocal }) => openLocal(env))
            .catch((error: unknown) => {
              opening = undefined;
              throw error;
            });
          return opening;
        },
      });
      await (await opening?.catch(() => undefined))?.app.close();
    });
}
