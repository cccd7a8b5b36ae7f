import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import integrationSettings from '../../../platform/settings/groups/integrations.js';
import { hourMs } from '../../../platform/time.js';
import type { Payable } from '../../rewards/ledger.js';
import { type Booked, callVendor, required, unlessMissing, type Vendor } from './vendor.js';

export const deelHeaders = (token: string): Record<string, string> => ({
  authorization: `Bearer ${token}`,
  'x-version': '2026-01-01',
});

export const shiftOptions = z.object({
  contracts: z
    .record(z.string(), z.string().min(1))
    .optional()
    .describe('Deel: the contract id for each e-mail address'),
  shift_rate: z.string().min(1).optional().describe('Deel: the external id of a shift rate'),
  cycle: z.iso.date().optional().describe('Deel: the last day of the payroll cycle, as YYYY-MM-DD'),
});

/** Rounded up to a hundredth, so that no time goes unpaid. */
const hoursOf = ({ active_ms }: Payable): number => Math.max(Math.ceil((active_ms * 100) / hourMs), 1) / 100;

export function deel(app: App, { contracts = {}, shift_rate, cycle }: z.output<typeof shiftOptions>): Vendor {
  const settings = integrationSettings(app.env);
  const shifts = `${required('DEEL_API_URL', settings.DEEL_API_URL)}/time_tracking/shifts`;
  const token = required('DEEL_API_TOKEN', settings.DEEL_API_TOKEN);
  if (!shift_rate || !cycle)
    throw new EarshotError('invalid_input', 'A Deel shift needs a shift rate and a payroll cycle. Give both.');
  const headers = deelHeaders(token);
  const byEmail = new Map(Object.entries(contracts).map(([email, id]) => [email.trim().toLowerCase(), id]));
  const contractOf = (entry: Payable): string => byEmail.get(entry.payee_email?.toLowerCase() ?? '') ?? '';
  const booked = (entry: Payable): Booked => ({ vendor_id: entry.id, status: 'sent', detail: `${hoursOf(entry)} h` });
  return {
    whyNot(entry) {
      if (entry.respondent === 'agent') return 'An agent works no shifts. Pay its owner another way.';
      return contractOf(entry) ? undefined : 'No Deel contract was given for this address. Add it to contracts.';
    },
    describe: (entry) => `${hoursOf(entry)} h on ${entry.worked_on} under Deel contract ${contractOf(entry)}`,
    payeeOf: async (entry) => contractOf(entry),
    async find(entry) {
      const url = new URL(`${shifts}/${entry.id}`);
      const found = await callVendor(app, 'Deel', url, { method: 'GET', headers }, z.object({})).catch(unlessMissing);
      return found && booked(entry);
    },
    async pay(entry, contract_id) {
      const shift = {
        external_id: entry.id,
        description: 'Research interview',
        date_of_work: entry.worked_on,
        // With this, Deel refuses a shift after the cycle's cutoff instead of moving it to the next cycle.
        payroll_cycle_ref: { date: `${cycle}T00:00:00.000Z` },
        summary: { shift_rate_external_id: shift_rate, total_payable_hours: hoursOf(entry) },
      };
      const body = JSON.stringify({ data: { contract_id, shifts: [shift] } });
      const reply = z.object({ data: z.array(z.unknown()).min(1) });
      await callVendor(app, 'Deel', new URL(shifts), { method: 'POST', headers, body }, reply);
      return booked(entry);
    },
  };
}
