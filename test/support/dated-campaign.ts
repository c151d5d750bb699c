/**
 * The tables of a campaign with channels, dates and rules, small enough to solve by hand. The budget
 * of 7 buys a call about Loan and a letter about Card for 007 (16 + 6), a letter for B (5) and an
 * email for D (4). That earns 31, less a penalty of 2 for being a card short.
 */
export const DATED_CAMPAIGN = {
  'clients.csv':
    'Client ID,Name,Email\n007,Zoë,zoe@example.org\nB,=Bo,bo@example.org\nD,Di,di@example.org\n',
  'products.csv': 'Product,Fixed cost\nLoan,0\nCard,0\n',
  'offers.csv': [
    'Client ID,Product,Channel,Date,Cost,Expected return',
    '007,Loan,call,2027-03-01,4,20',
    '007,Loan,mail,2027-03-01,1,9',
    '007,Card,mail,2027-03-08,1,7',
    'B,Card,mail,2027-03-08,1,6',
    'D,Loan,email,2027-03-01,1,5',
    'D,Loan,call,2027-03-02,4,10',
  ].join('\n'),
  'rules.csv':
    'Rule,Measure,Min,Max,Penalty,Product\nTotal budget,spend,,7,,\nCards,offers,3,,2,Card\n',
};

export const inFolder = (folder, tables) =>
  Object.fromEntries(Object.entries(tables).map(([name, text]) => [`${folder}/${name}`, text]));
