import CloseRounded from '@mui/icons-material/CloseRounded';
import {
  Box,
  IconButton,
  Paper,
  Stack,
  Table,
  TableBody,
  TableCell,
  TableHead,
  TableRow,
  Typography,
} from '@mui/material';
import { keepPreviousData } from '@tanstack/react-query';
import type { MatrixRow } from '../../solver-worker/analysis/matrix-rows';
import type { OfferReason } from '../../solver-worker/analysis/offer-reasons';
import type { ProductFigures } from '../../solver-worker/analysis/plan-summary';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { countOf, formatCount, formatList, formatMoney } from '../shared/format';
import { Loaded } from '../shared/states';
import { Term } from '../shared/term';
import { productIn, type MatrixColumn } from './columns';
import type { Listing } from './use-matrix-rows';

interface ClientDetailsProps {
  readonly listing: Listing;
  readonly row: number;
  /** Missing in a frozen column. */
  readonly column: MatrixColumn | undefined;
  readonly products: readonly ProductFigures[];
  readonly onClose: () => void;
}

const MOST_NAMED = 6;
const NO_OFFER = 'the data has none for this client.';
const NO_OFFER_OR_OPT_OUT = 'the data has none for this client, or an opt-out removed it.';

const marginOf = ({ expectedReturn, cost }: OfferReason) => expectedReturn - cost;

/** Each offer that the client in the active row may get, and why it is made or not. */
export function ClientDetails({ listing, row, column, products, onClose }: ClientDetailsProps) {
  const { data } = useApi(
    api.matrix.rows,
    { ...listing, start: row, count: 1 },
    { placeholderData: keepPreviousData, gcTime: 0 },
  );
  const client = data?.[0];
  return (
    <Paper
      component="section"
      aria-label="Client details"
      variant="outlined"
      sx={{ width: 360, display: 'flex', flexDirection: 'column', overflow: 'hidden' }}
    >
      <Stack direction="row" sx={{ alignItems: 'start', p: 1.5, pb: 0.5 }}>
        {client && (
          <Box sx={{ flex: 1, minWidth: 0, overflowWrap: 'anywhere' }}>
            <Typography variant="h2">Client {client.label}</Typography>
            <Typography variant="body2" sx={{ color: 'text.secondary' }}>
              {countOf(client.offers, 'offer')}
              {client.contactLimit !== null && ` of ${formatCount(client.contactLimit)} allowed`} ·
              profit {formatMoney(client.profit)}
            </Typography>
          </Box>
        )}
        <IconButton
          size="small"
          aria-label="Close the details"
          onClick={onClose}
          sx={{ ml: 'auto' }}
        >
          <CloseRounded fontSize="small" />
        </IconButton>
      </Stack>
      {client && (
        <Reasons {...{ listing, client, products }} asked={column && productIn(client, column)} />
      )}
    </Paper>
  );
}

interface ReasonsProps extends Pick<ClientDetailsProps, 'listing' | 'products'> {
  readonly client: MatrixRow;
  /** The product of the active cell, which comes first. */
  readonly asked: number | undefined;
}

function Reasons({ listing: { projectId, runId }, client, products, asked }: ReasonsProps) {
  const query = useApi(
    api.matrix.reasons,
    { projectId, runId, client: client.client },
    { placeholderData: keepPreviousData, gcTime: 0 },
  );
  const { optOuts } = query.data ?? {};
  const noOffer = optOuts ? NO_OFFER : NO_OFFER_OR_OPT_OUT;
  const isOptedOut = (product: number) => optOuts?.some((it) => it.products.includes(product));
  const impossible = products
    .filter((_, product) => !client.cells[product] && !isOptedOut(product))
    .map(({ name }) => name);
  const namesOf = (some: readonly number[]) =>
    some.length > MOST_NAMED
      ? `${formatCount(some.length)} products`
      : formatList(some.map((it) => products[it].name));
  const isAsked = ({ product }: OfferReason) => Number(product === asked);
  const order = (a: OfferReason, b: OfferReason) =>
    isAsked(b) - isAsked(a) || Number(b.offered) - Number(a.offered) || marginOf(b) - marginOf(a);
  const remark = { px: 1.5, py: 1, fontSize: 12 };
  return (
    <Loaded query={query} label="Working out the reasons…">
      {({ offers }) => (
        <Box
          key={`${client.client} ${asked}`}
          tabIndex={0}
          aria-busy={query.isPlaceholderData}
          sx={{
            minHeight: 0,
            overflow: 'auto',
            outlineOffset: -2,
            '&[aria-busy=true]': { opacity: 0.4 },
          }}
        >
          {optOuts?.map(({ source, products: some }) => (
            <Typography key={source} sx={{ ...remark, bgcolor: 'action.selected' }}>
              <b>Opted out:</b> {source}.{' '}
              {offers.length === 0 && optOuts.length === 1
                ? 'This client gets no offer.'
                : `That removed offers of ${namesOf(some)}.`}
            </Typography>
          ))}
          {asked !== undefined && !client.cells[asked] && !isOptedOut(asked) && (
            <Typography sx={{ ...remark, bgcolor: 'action.selected' }}>
              No offer of <b>{products[asked].name}</b> is possible: {noOffer}
            </Typography>
          )}
          {offers.length > 0 && (
            <Table
              stickyHeader
              aria-label="Offers and their reasons"
              sx={{ '&& :is(th, td)': { py: 0.5, pl: 1.5, pr: 0, ':last-child': { pr: 1.5 } } }}
            >
              <TableHead>
                <TableRow>
                  <TableCell width="46%">Offer</TableCell>
                  <TableCell align="right">Cost</TableCell>
                  <TableCell align="right">Return</TableCell>
                  <TableCell align="right">
                    <Term name="margin" />
                  </TableCell>
                </TableRow>
              </TableHead>
              {[...offers].sort(order).map((offer, index) => (
                <Offer
                  key={index}
                  offer={offer}
                  name={products[offer.product].name}
                  marked={offer.product === asked}
                />
              ))}
            </Table>
          )}
          {impossible.length > 0 && (
            <Typography sx={{ ...remark, color: 'text.secondary' }}>
              No offer of{' '}
              {impossible.length > MOST_NAMED
                ? `the other ${formatCount(impossible.length)} products`
                : formatList(impossible)}{' '}
              is possible: {noOffer}
            </Typography>
          )}
        </Box>
      )}
    </Loaded>
  );
}

function Offer({ offer, name, marked }: { offer: OfferReason; name: string; marked: boolean }) {
  const { offered, way, cost, expectedReturn, reason } = offer;
  return (
    <TableBody sx={{ bgcolor: marked ? 'action.selected' : undefined }}>
      <TableRow sx={{ verticalAlign: 'top', '&&& > *': { border: 0, pb: 0 } }}>
        <TableCell component="th" scope="row" sx={{ overflowWrap: 'anywhere', fontWeight: 500 }}>
          {name}{' '}
          <Box
            sx={{
              // It runs on under the figures, which have one line only.
              width: 0,
              whiteSpace: 'nowrap',
              fontSize: 11,
              fontWeight: offered ? 600 : 400,
              color: offered ? 'primary.main' : 'text.secondary',
            }}
          >
            {offered ? 'Offered' : 'Not offered'}
            {way && ` · ${way}`}
          </Box>
        </TableCell>
        {[cost, expectedReturn, marginOf(offer)].map((amount, index) => (
          <TableCell key={index} align="right">
            {formatMoney(amount)}
          </TableCell>
        ))}
      </TableRow>
      <TableRow>
        <TableCell colSpan={4} sx={{ '&&&': { fontSize: 12, pb: 1 } }}>
          {reason}
        </TableCell>
      </TableRow>
    </TableBody>
  );
}
