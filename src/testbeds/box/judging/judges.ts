import type { BoxProblem } from "../physics/problem.ts";
import { type Question, questionOf } from "../physics/question.ts";
import { evolution } from "./evolution/judge.ts";
import type { Judge } from "./judge.ts";
import { late } from "./late/judge.ts";
import { linear } from "./linear/judge.ts";

const JUDGES: Record<Question["kind"], Judge> = { linear, evolution, late };

export const judgeOf = ({ problem }: { problem: BoxProblem }): Judge => JUDGES[questionOf(problem).kind];
