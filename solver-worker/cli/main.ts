#!/usr/bin/env node
import { Command } from 'commander';

new Command('offerplan').description('Finds which client should get which offer').parse();
