export const NO_PARTNER: string =
  "it reads the other helicity. The bulb finds E from P for one helicity at a time.";
