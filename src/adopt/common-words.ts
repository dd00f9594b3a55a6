/** What programs call their own variables. */
const EVERYDAY = new Set(
  `account action actions active add address age all amber amount angle any api app append apply aqua area args
  array assign async at attributes auth author avatar back background badge balance banner base begin beige black
  block blue body bold border bottom bounds box brand breakpoints brown buffer build button cache call callback
  cancel card cart category cell center change channel check child children city classes clean clear click client
  clone close code collection color colors colour colours column columns combine command comment comments company
  compare compose concat config connect constants container content context copy coral count country create
  crimson currency current customer cyan danger dark data date day db debug defaults delay depth description
  dialog diff direction dispatch done drop duration each edit element elements email emerald empty end endpoint
  endpoints entries entry env equal error errors event events every feature features field fields file files fill
  filter find first flag flags flat flatten font fonts footer form format from fuchsia gap get gold gradient gray
  green grey grid group handle handler has hash head header headers height hidden history host icon icons id
  identity image images includes index indigo info init input insert instance is item items ivory join key keys
  kind label labels language large last layout left length level lg light lime limit limits line lines link list
  load locale lock log logger logo magenta main make map margin maroon match max md media medium menu merge
  message messages meta method middle min mode model module month move muted name names navy neutral next node
  none normal note notes number object of offset olive omit on once opacity open options orange order orders
  output owner padding page pages palette params parent parse partial password path paths payload permissions
  phone pick pink pipe pkg point pop port position post posts prefix price primary product products profile
  project prop props provider purple push query queue radii radius range rate ratio read red reduce ref reject
  remove render repeat replace request reset resolve response rest result results retry reverse right role roles
  root rose route router routes row rows rules run salmon save scale scan schema scope screen search secondary
  section select send server service session set settings shadow shadows shape share shift show silver size sizes
  skip sky slate slice sm small some sort source space spacing speed split spring stack start state stats status
  step steps stone stop storage store string style styles subject success suffix tab table tabs tag tags take tap
  target task tasks teal team template text theme themes time timeout timer title token tokens top total transform
  transition transitions transparent tree trim type types typography unit update url use user users util utils
  valid value values variables variant variants version view violet wait warn warning watch weight where white
  width wrap wrapper write xl xs year yellow zinc zip zoom`.split(/\s+/),
);

/**
 * A reader takes a word such as `map` or `styles` for a variable of the file, and a forgotten declaration would
 * silently get the import. `declared` has the names that the project's own functions give their variables.
 */
export function isCommonWord(name: string, declared: ReadonlySet<string>): boolean {
  return EVERYDAY.has(name) || (/^[a-z]+$/.test(name) && declared.has(name));
}
