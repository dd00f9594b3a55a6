import "bulk/math";
import "bulk/ui";

export const App: FC = () => {
  const [terms, setTerms] = useState([500, 29]);
  const total = sum(terms);
  return (
    <Card title={`${formatDuration({ seconds: ceiling(total / 60) })} of arithmetic`}>
      <p id="root-of">{`the square root of ${total} is ${sqrt(total)}`}</p>
      <Button onPress={() => setTerms([...terms, 47])}>Add 47</Button>
    </Card>
  );
};
