// The options of every command that opens an instance.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { campaignSchemaSchema, mappingSchema } from '../formats/campaign/schema';
import { fromPercent } from '../formats/input/hurdle';
import { parseWith, readJsonFile } from '../formats/input/json-file';
import type { ReadOptions } from '../formats/read-options';

export interface ReadFlags extends Omit<ReadOptions, 'mapping' | 'typed'> {
  /** The path of a JSON file. */
  readonly mapping?: string;
  readonly answer?: Record<string, string>;
}

export function addReadFlags(command: Command): Command {
  const decimal = new Option('--decimal <mark>', 'the decimal mark, where 3.000 is ambiguous');
  const dateOrder = new Option('--date-order <order>', 'day or month first, as in 03/04/2027');
  return command
    .optionsGroup('When a file is ambiguous:')
    .addOption(decimal.choices(['point', 'comma']))
    .option('--hurdle <rate>', "replace the file's hurdle rate, as 10% or 0.1", parseHurdle)
    .option('--encoding <name>', 'the encoding of the text, such as windows-1251', parseEncoding)
    .option('--mapping <file>', 'a JSON file that says what each table and column holds')
    .option(
      '--answer <question=answer>',
      'answer a question of the reader; may be repeated',
      parseAnswer,
    )
    .option(
      '--time-zone <name>',
      'the zone that dates timestamps, such as Europe/Berlin',
      parseTimeZone,
    )
    .addOption(dateOrder.choices(['dmy', 'mdy']))
    .option('--new-clients', 'take in clients that the Clients table lacks, at its lowest limits')
    .option(
      '--unused <name>',
      'leave a column, setting, sheet or file unused; may be repeated',
      (name, names: string[] = []) => [...names, name],
    );
}

export async function readOptionsOf(flags: ReadFlags): Promise<ReadOptions> {
  const {
    decimal,
    hurdle,
    encoding,
    unused,
    dateOrder,
    newClients,
    timeZone,
    mapping: path,
  } = flags;
  const options = {
    decimal,
    hurdle,
    encoding,
    unused,
    dateOrder,
    newClients,
    timeZone,
    answers: flags.answer,
  };
  if (!path) return options;
  const json = await readSideFile(flags, (it) => readJsonFile(path, it));
  // The corrections of a mapping go by table, and none of those is a number.
  const isSchema = typeof (json as { version?: unknown } | null)?.version === 'number';
  return isSchema
    ? { ...options, schema: parseWith(campaignSchemaSchema, json, path) }
    : { ...options, mapping: parseWith(mappingSchema, json, path) };
}

/**
 * Reads a plan, a scenario or reference results. The flags may be meant for the instance alone, so
 * they apply only to a file that cannot be read without them.
 */
export function readSideFile<T>(
  { decimal, encoding }: ReadFlags,
  read: (options: ReadOptions) => Promise<T>,
): Promise<T> {
  return read({}).catch((error) => {
    if (!decimal && !encoding) throw error;
    return read({ decimal, encoding });
  });
}

function parseAnswer(text: string, answers: Record<string, string> = {}): Record<string, string> {
  const at = text.lastIndexOf('=');
  if (at < 1)
    throw new InvalidArgumentError('Expected a question and its answer, as the refusal gave them.');
  return { ...answers, [text.slice(0, at)]: text.slice(at + 1) };
}

function parseTimeZone(timeZone: string): string {
  try {
    return new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
  } catch {
    throw new InvalidArgumentError('Expected a time zone such as UTC or Europe/Berlin.');
  }
}

function parseHurdle(text: string): number {
  const [, digits, percent] = /^(\d+|\d*[.,]\d+)\s*(%?)$/.exec(text.trim()) ?? [];
  const value = Number(digits?.replace(',', '.'));
  if (percent) return fromPercent(value);
  if (value < 1) return value;
  throw new InvalidArgumentError('Expected a percentage such as 10%, or a fraction below 1.');
}

export function parseEncoding(name: string): string {
  try {
    new TextDecoder(name);
    return name;
  } catch {
    throw new InvalidArgumentError('Expected an encoding such as utf-8 or windows-1251.');
  }
}
