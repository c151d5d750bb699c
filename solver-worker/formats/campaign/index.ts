// The only way into the reader and writer of campaigns, besides the records of schema.ts.
//   tables → detect → CampaignSchema → validate → load → Instance
export { OpenCatalogue } from './catalogue';
export type { DetectOptions } from './detect';
export { inferProducts, outlineOf } from './detect/inferred-products';
export { addsFacts, isMailingList, isRosterLike } from './detect/table-choice';
export {
  holdsOnlyParts,
  isFolderOfWorkbook,
  isHidden,
  isNamedAsRules,
  mayBeList,
  mayBeListBesideOthers,
  mayBeTable,
  naturalOrder,
  WORKBOOK_NAME,
} from './file-roles';
export { FolderReader } from './folder';
export type { Layout } from './layout';
export { filesKnownToFirstRelease, readAsFirstReleaseDid } from './legacy/first-release';
export { verdictOf } from './load/bans';
export { forEachDataRow } from './load/data-rows';
export { NEW_CLIENTS } from './load/new-clients';
export { isTotalLabel } from './load/report-rows';
export {
  givesReturns,
  hasRole,
  isLong,
  tablesOf,
  withRole,
  type Column,
  type MappedTable,
} from './mapped-table';
export { Notes } from './notes';
export { applyOptOuts, optOutListsOf, readOptOutLists } from './opt-outs';
export { previewCampaign, type PermissionColumn, type Preview, type TablePreview } from './preview';
export { quotedList } from './problems';
export { readCampaign } from './read';
export { readRulesFile } from './rules-file';
export { understand, withSource } from './source';
export { isExport, MOST_STRAYS } from './strays';
export { truthOf } from './words/cells';
export { permissionOf } from './words/permissions';
export { REPORT_HEADER } from './words/rule-tables';
export { isNamedAsOrdinary, tableRoleOf } from './words/tables';
export {
  campaignFilesIn,
  writeCampaignFolder,
  writeCampaignWorkbook,
  type CampaignWriteOptions,
} from './write';
export { ruleSheets } from './write/rule-sheets';
export type { OfferLayout } from './write/sheets';
export { templateInstance, writeTemplate } from './write/template';
