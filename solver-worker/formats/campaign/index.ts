// The only way into the reader and writer of campaigns, besides the records of schema.ts.
export { OpenCatalogue } from './catalogue';
export { inferProducts, outlineOf } from './detect/inferred-products';
export { tablesOf, type Layout, type LayoutOptions, understand } from './detect/layout';
export {
  addsFacts,
  givesReturns,
  isLong,
  isMailingList,
  isRosterLike,
} from './detect/table-choice';
export {
  holdsOnlyParts,
  isHidden,
  isNamedAsRules,
  mayBeTable,
  naturalOrder,
  openFolderTables,
} from './folder';
export { verdictOf } from './load/contact-flags';
export { forEachDataRow } from './load/data-rows';
export { NEW_CLIENTS } from './load/new-clients';
export { isTotalLabel } from './load/report-rows';
export { hasRole, type Column, type MappedTable, withRole } from './mapped-table';
export { Notes } from './notes';
export { previewCampaign, type PermissionColumn, type Preview, type TablePreview } from './preview';
export { quotedList } from './problems';
export { readCampaign } from './read';
export { applyOptOuts, optOutListsOf, readOptOutLists } from './opt-outs';
export { readRulesFile } from './rules-file';
export { WORKBOOK_NAME, isExport, withSource } from './source';
export { contactFlagOf } from './words/doubts';
export { tableRoleOf } from './words/headers';
export { REPORT_HEADER, truthOf } from './words/rule-tables';
export {
  campaignFilesIn,
  type CampaignWriteOptions,
  writeCampaignFolder,
  writeCampaignWorkbook,
} from './write';
export { ruleSheets } from './write/rule-sheets';
export { type OfferLayout } from './write/sheets';
export { templateInstance, writeTemplate } from './write/template';
