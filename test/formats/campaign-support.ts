import { openInstance } from '../../solver-worker/formats/open-instance';
import { cellText, rowOf } from '../../solver-worker/model/attribute';
import { clientLabel, productLabel } from '../../solver-worker/model/instance';
import { attributeNamed } from '../../solver-worker/model/lookup';
import { forEachOffer } from '../../solver-worker/model/offers';
import { folderWith, refusal } from './support';

export const read = (files, options = {}) => openInstance(folderWith(files), options);
export const refused = (files, options = {}) => refusal(read(files, options));

/** Each possible offer as "client product cost return", and then its cells of the named attributes. */
export function offersOf(instance, ...names) {
  const offers = [];
  const attributes = names.map((name) => attributeNamed(instance, name));
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    const amounts = [instance.cost[offer], instance.returns[offer]].map((it) => +it.toFixed(9));
    const cells = attributes.map((it) => cellText(it, rowOf(it, offer, client, product)) || '-');
    offers.push(
      [clientLabel(instance, client), productLabel(instance, product), ...amounts, ...cells].join(
        ' ',
      ),
    );
  });
  return offers;
}

export const notesOf = ({ notes }) => notes.join('\n');
