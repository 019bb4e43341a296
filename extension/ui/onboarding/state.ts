import { create } from 'zustand';

/** Keeps the last page of set-up in view although the wallet behind it is already unlocked. */
export const useOnboarding = create(() => ({ finishing: false }));
