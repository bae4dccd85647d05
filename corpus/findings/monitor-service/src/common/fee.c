int fee_for(int amount) { return amount < 1000 ? 5 : amount / 200; }
