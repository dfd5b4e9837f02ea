import { scalarClosure } from "bulbcheck";

/** The bulb's own Eddington factor, pushed a little towards free streaming. */
export default scalarClosure({
  name: "my-closure",
  parameters: { push: { default: 0, min: 0, max: 0.5, description: "0 is the paper's two-moment closure" } },
  eddingtonFactor: ({ cosThetaMax: mu }, { push }) => {
    const bulb = (1 + mu + mu * mu) / 3;
    return bulb + push * (1 - bulb);
  },
});
