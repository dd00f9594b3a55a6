/** What programs call their own variables. */
const EVERYDAY = new Set(
  `action actions active add all amber angle any api app append apply area args array assign async at attributes auth
  back background base begin black block blue body bold border bottom bounds box brown buffer build button cache
  call callback cancel card cell center change check child children classes clean clear click client clone close
  code collection color colors colour colours column columns combine command compare compose concat config connect
  constants container content context copy count create current cyan dark data date day db debug defaults delay
  depth description dialog diff direction dispatch done drop each edit element elements empty end entries entry env
  equal error errors event events every field fields file files fill filter find first flat flatten font fonts form
  format from gap get gray green grey grid group handle handler has head header headers height hidden history icon
  icons id identity image images includes index indigo info init input insert instance is item items join key keys
  kind label labels language large last layout left length level light lime limit line link list load locale lock
  log logger main make map margin match max media medium menu merge message messages meta method middle min mode
  model module move name names next node none normal number object of offset omit on once open options orange order
  output padding page pages palette params parent parse partial path paths pick pink pipe point pop position primary
  props provider purple push query queue range read red reduce ref reject remove render repeat replace request reset
  resolve response rest result results retry reverse right root route router routes row rows rules run save scale
  scan schema scope screen search secondary select send server service session set settings shadow shadows shape
  share shift show size sizes skip slice small some sort source space spacing split stack start state status step
  stop storage store string style styles success table tag tags take tap target teal template text theme themes time
  timeout timer title token tokens top total transform transparent tree trim type types unit update url use user
  users util utils valid value values variables variant variants version view wait warn warning watch where white
  width wrap wrapper write yellow zip`.split(/\s+/),
);

/**
 * A reader takes a word such as `map` or `styles` for a variable of the file, and a forgotten declaration would
 * silently get the import. `declared` has the names that the project's own functions give their variables.
 */
export function isCommonWord(name: string, declared: ReadonlySet<string>): boolean {
  return EVERYDAY.has(name) || (/^[a-z]+$/.test(name) && declared.has(name));
}
