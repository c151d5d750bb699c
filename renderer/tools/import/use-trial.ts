// The answers given in the import dialog so far, and what the file comes to under them.
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { InstanceRef } from '../../../solver-worker/workspace/storage/project';
import type { Preview } from '../../../solver-worker/formats/campaign';
import type { ReadOptions } from '../../../solver-worker/formats/read-options';
import { api } from '../../api/client';
import { queryClient } from '../../api/queries';
import { parsePercent } from '../../shared/fields';
import { formatForEditing } from '../../shared/format';
import { useAfterPause } from '../../shared/use-after-pause';
import { channelsOf, channelTextsOf, hasChannelFaults } from './channels-table';
import { hasFaults, otherTables, termsOf, typedOf } from './typed-terms';

/** Under `instances`, so that they are made again when the user is back from editing the file. */
const PREVIEWS = ['instances', 'preview'];

export const stopPreviews = () => queryClient.cancelQueries({ queryKey: PREVIEWS });

function usePreview(instance: InstanceRef, readOptions: ReadOptions, enabled: boolean) {
  const trial = { ...instance, readOptions };
  return useQuery({
    queryKey: [...PREVIEWS, trial],
    queryFn({ signal }) {
      signal.addEventListener('abort', () => void api.imports.stopPreview(trial));
      return api.imports.preview(trial);
    },
    placeholderData: keepPreviousData,
    gcTime: 0,
    enabled,
  });
}

const lacksProducts = (preview?: Preview) =>
  preview !== undefined && preview.tables.length > 0 && !preview.hasProductsTable;

/** Without undefined keys, so that it equals its stored form. */
const asStored = (options: ReadOptions) => JSON.parse(JSON.stringify(options)) as ReadOptions;

/** While `isBusy` it starts no preview, which would only slow the reading that counts. */
export function useTrial(instance: InstanceRef, saved: ReadOptions, isBusy: boolean) {
  const [options, setOptions] = useState(saved);
  const [terms, setTerms] = useState(() => termsOf(saved.typed));
  const [channelTexts, setChannelTexts] = useState(() => channelTextsOf(saved.channels));
  const channels = channelsOf(channelTexts);
  const [hurdleText, setHurdleText] = useState(
    saved.hurdle === undefined ? '' : formatForEditing(saved.hurdle * 100),
  );
  const rate = parsePercent(hurdleText);
  const hurdle = rate >= 0 ? rate : undefined;

  // The file alone says which products there are, also when it has gained one since last time.
  const others = otherTables(options.typed);
  const ownOptions = asStored({ ...options, hurdle, typed: others, channels: undefined });
  const ofFile = usePreview(instance, ownOptions, !isBusy);
  const isLone = lacksProducts(ofFile.data);
  const found = ofFile.data?.productNames ?? [];
  const products = found.length > 0 ? found : [...terms.products.keys()].filter(Boolean);
  const own = isLone ? typedOf(terms, products) : undefined;
  // While the file cannot be opened, what was typed for it stays.
  const isKnown = isLone || ofFile.data?.hasProductsTable;
  const typed = own ? { ...others, ...own } : isKnown ? others : options.typed;
  const termsAreWrong = isLone && hasFaults(terms, products);

  // A preview reads the whole file, so it waits for a pause in the typing.
  const settled = useAfterPause({ typed, channels });
  const withTerms = usePreview(
    instance,
    { ...ownOptions, ...settled.value },
    isLone && !termsAreWrong && !isBusy,
  );
  const preview = isLone && withTerms.data ? withTerms : ofFile;
  const answers = [options, terms, channelTexts, hurdleText];
  const [firstAnswers] = useState(answers);
  return {
    readOptions: asStored({ ...ownOptions, typed, channels }),
    isEdited: answers.some((it, at) => it !== firstAnswers[at]),
    preview,
    /** Whether the preview is of the answers as they stand. */
    isCurrent:
      !preview.isPlaceholderData && settled.isCurrent && (!isLone || preview === withTerms),
    /** Of a file of scores with no table of products: what it gives by itself. */
    lone: isLone && ofFile.data ? { ...ofFile.data, productNames: products } : null,
    options: { value: options, onChange: setOptions },
    terms: { value: terms, onChange: setTerms, invalid: termsAreWrong },
    channels: {
      value: channelTexts,
      onChange: setChannelTexts,
      invalid: hasChannelFaults(channelTexts),
    },
    hurdle: {
      value: hurdleText,
      onChange: setHurdleText,
      invalid: hurdle === undefined && hurdleText.trim() !== '',
    },
    clear() {
      setOptions({ typed: options.typed, kept: options.kept, schema: options.schema });
      setHurdleText('');
    },
  };
}
