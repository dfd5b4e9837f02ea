export const NO_PARTNER: string =
  "it reads the other helicity or sums over the groups. The bulb finds E from P for one mode at a time.";
