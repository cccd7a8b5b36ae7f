import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import type { Command } from 'commander';
import { savedList } from '../../../../tools/saved-list.js';
import { serveStdio } from '../../../../tools/transports.js';
import type { App } from '../../../platform/app/app.js';
import { messageOf } from '../../../platform/errors.js';
import { modelNotice, withoutInheritedGateway } from '../../../platform/models/notice.js';
import { type Actor, allScopes } from '../../../platform/operation/actor.js';
import { readEnv } from '../../../platform/settings/define.js';
import coreSettings from '../../../platform/settings/groups/core.js';
import { remark } from '../../../platform/terminal/print.js';

export default function mcp(command: Command): void {
  command
    .description('serves MCP on stdio, for an assistant to start')
    .option('--toolsets <names>', 'opt-in toolsets, separated by commas, or "all"')
    .action(async (options: { toolsets?: string }) => {
      const saved = existsSync('.env') ? parseEnv(readFileSync('.env', 'utf8').replace(/^\uFEFF/, '')) : {};
      const { env, ignored } = withoutInheritedGateway(readEnv(), { ...saved });
      if (ignored.length > 0) {
        remark(
          `Ignoring ${ignored.join(' and ')}, which may be the MCP client's own. To use that gateway, set EARSHOT_MODEL_PROVIDER=anthropic.`,
        );
      }
      try {
        remark(modelNotice(env));
      } catch (error) {
        // A client hides why a server did not start, but shows this same error when a tool needs the model.
        remark(messageOf(error));
      }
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
