import "bulk/ui";

export const Button: FC<{ onPress: () => void; children: string }> = ({ onPress, children }) => (
  <button onClick={onPress}>{children}</button>
);
