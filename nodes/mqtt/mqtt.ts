export = (): void => undefined;
