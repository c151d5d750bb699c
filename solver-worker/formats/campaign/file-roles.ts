// What a file or folder may be to a campaign, going by names alone.
import { parse } from 'node:path';
import { shardOf, withoutTableType } from '../tables/file-names';
import { isPartFile } from '../tables/parts';
import { looksLikeRuleTable } from './words/doubts';
import {
  isNamedAsList,
  isNamedAsPeople,
  isNamedAsScores,
  isNamedAsTable,
  mayBeNamedAsList,
  ruleRolesOf,
  tableRoleOf,
} from './words/tables';

export const naturalOrder = new Intl.Collator('en', { numeric: true }).compare;

export const WORKBOOK_NAME = /\.xls[xm]$/i;

/** Hidden files, and the lock files of Excel and LibreOffice. */
export const isHidden = (name: string) => /^(\.|~\$)/.test(name);

export const isPartition = (name: string) => /^[^=_.][^=]*=/.test(name);

/** "offers", and not "old offers": a file of any type, or a folder, that is surely such a table. */
export const isPlainTableName = (name: string) =>
  /^(offers|scores|clients|customers|products|history)$/i.test(withoutTableType(name));

/** Logs, instances and scenarios also end in .txt and .json, so there the name must say so too. */
export function mayBeTable(name: string): boolean {
  if (isHidden(name) || /\.zip$/i.test(name)) return false;
  if (isPartFile(name)) return true;
  if (withoutTableType(name) === name) return !!shardOf(name)?.isCertain;
  if (/\.(json|dat)$|^[^.]*\.(gz|gzip)$/i.test(name))
    return isPlainTableName(name) || isNamedAsList(name);
  return (
    !/\.txt$/i.test(name) || isNamedAsTable(name) || looksLikeRuleTable(withoutTableType(name))
  );
}

/** A file such as "suppression.xlsx", which holds rules for whatever campaign stands beside it. */
export const isNamedAsRules = (name: string) =>
  !isHidden(name) && (ruleRolesOf(parse(name).name).length > 0 || isNamedAsList(name));

/** Whether a folder is one table in parts. One with tables of its own is another campaign. */
export function holdsOnlyParts(folder: string, names: readonly string[]): boolean {
  const isPart = (name: string) => {
    const shard = shardOf(name);
    const isOfFolder = isPlainTableName(folder) ? !!shard : shard?.stem === '' && shard.isCertain;
    return isPartFile(name) || isPartition(name) || isOfFolder;
  };
  return names.some(isPart) && names.every((name) => isPart(name) || !mayBeTable(name));
}

/** Whether a subfolder is a campaign by itself. */
export const holdsCampaign = (names: readonly string[]) =>
  names.some((name) => mayBeTable(name) && isNamedAsScores(name) && !isNamedAsList(name)) ||
  ['clients', 'products'].every((role) => names.some((name) => tableRoleOf(name) === role));

/** Whether a file or folder beside a workbook is looked into for opt-outs. */
export const mayBeList = (name: string) =>
  !isHidden(name) && (mayBeNamedAsList(name) || isNamedAsPeople(name));

/** The same in a folder that is not the workbook's own, where another campaign may have its tables. */
export const mayBeListBesideOthers = (name: string) =>
  !isHidden(name) &&
  !isPlainTableName(name) &&
  (mayBeList(name) ||
    withoutTableType(name) !== name ||
    /\.(xls[xm]|zip)$|export|\blists?\b/i.test(name));

const MOST_BESIDE_A_WORKBOOK = 30;

/** Whether what stands beside a workbook is its own, unlike in Downloads or beside other campaigns. */
export const isFolderOfWorkbook = (otherNames: readonly string[]) =>
  otherNames.length <= MOST_BESIDE_A_WORKBOOK && !holdsCampaign(otherNames);
