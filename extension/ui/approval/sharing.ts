import type {
  Candidate,
  QueryAnswer,
  QueryPart,
  Selection,
} from '../../../src/wallet/credentials/selection.ts';

/** The person's choices on the consent screen. Each change gives a new one. */
export class Sharing {
  private constructor(
    readonly answer: QueryAnswer,
    /** For each requirement, the parts chosen to meet it. */
    private readonly options: (string[] | undefined)[],
    /** For every part, also those that are not chosen now. */
    private readonly picks: Selection,
  ) {}

  /** Starts from the least that satisfies the verifier: nothing optional is on. */
  static leastFor(answer: QueryAnswer): Sharing {
    const picks = answer.parts.flatMap((part) =>
      part.candidates.slice(0, 1).map((candidate) => leastPick(part, candidate)),
    );
    const blank = new Sharing(answer, [], picks);
    const options = answer.requirements.map(({ required }, index) =>
      required ? blank.possibleOptions(index)[0] : undefined,
    );
    return new Sharing(answer, options, picks);
  }

  possibleOptions(requirement: number): string[][] {
    const isHeld = (id: string): boolean => Boolean(this.#part(id)?.candidates.length);
    return this.answer.requirements[requirement]?.options.filter((it) => it.every(isHeld)) ?? [];
  }

  /** What keeps the request from being answered at all, in words. */
  missing(): string[] {
    const { requirements } = this.answer;
    const unmet = requirements.filter((_, index) => this.possibleOptions(index).length === 0);
    const blocking =
      unmet.length === requirements.length ? unmet : unmet.filter((it) => it.required);
    return blocking.map(({ options }) => options.map((it) => this.labelOf(it)).join(' or '));
  }

  labelOf(option: string[]): string {
    return option.map((id) => this.#part(id)?.label).join(' and ');
  }

  isChosen(requirement: number, option: string[]): boolean {
    return this.options[requirement] === option;
  }

  activeParts(): QueryPart[] {
    return this.answer.parts.filter(({ id }) => this.options.some((it) => it?.includes(id)));
  }

  /** Undefined when the credential is not chosen. */
  claimsOf(part: QueryPart, candidate: Candidate): number[] | undefined {
    return this.picks.find((pick) => isPickOf(pick, part, candidate))?.claims;
  }

  withOption(requirement: number, option: string[] | undefined): Sharing {
    return new Sharing(this.answer, this.options.with(requirement, option), this.picks);
  }

  withCandidate(part: QueryPart, candidate: Candidate, chosen: boolean): Sharing {
    const kept = this.picks.filter((pick) =>
      part.multiple ? !isPickOf(pick, part, candidate) : pick.partId !== part.id,
    );
    const picks = chosen ? [...kept, leastPick(part, candidate)] : kept;
    return new Sharing(this.answer, this.options, picks);
  }

  withClaims(part: QueryPart, candidate: Candidate, claims: number[]): Sharing {
    const picks = this.picks.map((pick) =>
      isPickOf(pick, part, candidate) ? { ...pick, claims } : pick,
    );
    return new Sharing(this.answer, this.options, picks);
  }

  /** Undefined while the choices would not satisfy the verifier. */
  selection(): Selection | undefined {
    const parts = this.activeParts();
    const isAnswered = (part: QueryPart): boolean => {
      const chosen = part.candidates.filter((candidate) => this.claimsOf(part, candidate));
      const isEnough = (candidate: Candidate): boolean =>
        candidate.claimSets.some((set) =>
          set.every((claim) => this.claimsOf(part, candidate)?.includes(claim)),
        );
      return chosen.length > 0 && chosen.every(isEnough);
    };
    if (parts.length === 0 || !parts.every(isAnswered)) return undefined;
    return this.picks.filter(({ partId }) => parts.some(({ id }) => id === partId));
  }

  #part(id: string): QueryPart | undefined {
    return this.answer.parts.find((part) => part.id === id);
  }
}

function isPickOf(pick: Selection[number], part: QueryPart, { card }: Candidate): boolean {
  return pick.partId === part.id && pick.credentialId === card.id;
}

function leastPick(part: QueryPart, { card, claims, claimSets }: Candidate): Selection[number] {
  const [smallest = []] = claimSets.toSorted((a, b) => a.length - b.length);
  // A claim that is sent anyway has no switch, so it counts as chosen.
  const sentAnyway = claimSets.flat().filter((claim) => claims[claim]?.length === 0);
  return {
    partId: part.id,
    credentialId: card.id,
    claims: [...new Set([...smallest, ...sentAnyway])],
  };
}
