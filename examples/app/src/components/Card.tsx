import type { PropsWithChildren } from "react";

export default function Card({ title, children }: PropsWithChildren<{ title: string }>) {
  return (
    <section>
      <h1>{title}</h1>
      {children}
    </section>
  );
}
